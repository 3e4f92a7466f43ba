package dev.saccade.link;

/**
 * A receiver's totals.
 *
 * @param frames units handed on
 * @param bytes their bytes
 * @param lostFrames units missed since the first key frame, those of a loss that still lasts
 *     included
 * @param discardedMessages messages that were foreign, repeated, late, or part of a damaged unit
 */
public record ReceiverStats(long frames, long bytes, long lostFrames, long discardedMessages) {}
