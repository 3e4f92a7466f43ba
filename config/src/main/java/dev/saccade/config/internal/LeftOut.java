package dev.saccade.config.internal;

/**
 * A key of an overlay that cannot be used.
 *
 * @param overlay the overlay's name
 * @param reason one line, with the place of the fault
 */
public record LeftOut(String overlay, String key, String reason) {}
