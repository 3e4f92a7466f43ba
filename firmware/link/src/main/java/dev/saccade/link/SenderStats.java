package dev.saccade.link;

/**
 * A sender's totals, and its state now.
 *
 * @param frames units that the broker has acknowledged
 * @param bytes their bytes
 * @param droppedCongested coded units that the link had no room for
 * @param droppedOffline coded units lost for want of a connection, or discarded by the broker
 * @param targetKbps the bitrate that the link allows
 * @param delayMillis how long the oldest unit has waited, beyond the path's round trip
 * @param congested true while the bitrate is lowered or frames are held back
 * @param fragmentBytes the largest message in use: below the setting once a broker has refused that
 */
public record SenderStats(
    long frames,
    long bytes,
    long droppedCongested,
    long droppedOffline,
    int targetKbps,
    long delayMillis,
    boolean congested,
    int fragmentBytes) {}
