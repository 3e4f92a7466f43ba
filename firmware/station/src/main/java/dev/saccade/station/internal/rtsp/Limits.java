package dev.saccade.station.internal.rtsp;

import java.time.Duration;

/**
 * What the server allows its clients.
 *
 * @param clients connections that are served; as many again are told that it is full
 * @param login the time from connecting to a first request that is let in
 * @param silence how long a client may give no sign of life, or stay behind
 */
record Limits(int clients, Duration login, Duration silence) {
  static final Limits USUAL = new Limits(200, Duration.ofSeconds(10), Duration.ofSeconds(60));
}
