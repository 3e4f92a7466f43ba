package dev.saccade.link;

/** A run of units that did not arrive, or that could not be decoded for want of those. */
public record Loss(int streamId, long firstSequence, long frames) {}
