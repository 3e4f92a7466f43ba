package dev.saccade.link;

/**
 * What a spool holds, and its totals since it was opened.
 *
 * @param segments the segments that wait
 * @param bytes the disk space that they take
 * @param forwarded segments that a receiver has acknowledged
 * @param lost segments that had to make room, could not be written, or were found damaged
 */
public record SpoolStats(int segments, long bytes, long forwarded, long lost) {}
