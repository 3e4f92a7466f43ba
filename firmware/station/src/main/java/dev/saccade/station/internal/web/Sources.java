package dev.saccade.station.internal.web;

import dev.saccade.link.Connection;
import dev.saccade.station.internal.library.Recorders;
import dev.saccade.station.internal.live.Cameras;
import dev.saccade.station.internal.live.Feeds;
import dev.saccade.station.internal.live.Snapshots;
import java.util.Optional;

/**
 * All that the pages show.
 *
 * @param recorders empty for a viewer that records nothing
 */
public record Sources(
    Connection connection,
    String brokerUrl,
    Cameras cameras,
    Feeds feeds,
    Snapshots snapshots,
    Optional<Recorders> recorders) {}
