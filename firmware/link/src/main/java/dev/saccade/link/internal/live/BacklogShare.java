package dev.saccade.link.internal.live;

import java.time.Duration;

/**
 * How large backlog messages may be, and how many under way, to hold live video up for no time that
 * matters.
 */
final class BacklogShare {
  private static final long CHUNK_NANOS = Duration.ofMillis(50).toNanos();
  private static final int CHUNKS = 4;
  private static final int MOST_GROWTH = 4;

  private final BitrateControl bitrate;
  private final FragmentSize fragmentSize;
  private int growth = 1;

  BacklogShare(BitrateControl bitrate, FragmentSize fragmentSize) {
    this.bitrate = bitrate;
    this.fragmentSize = fragmentSize;
  }

  int chunkBytes() {
    long share = growth * CHUNK_NANOS * bitrate.targetKbps() / 8_000_000;
    return Math.clamp(share, FragmentSize.SMALLEST, fragmentSize.bytes());
  }

  long mostChunks() {
    return CHUNKS + 2 * bitrate.roundTripNanos() / CHUNK_NANOS;
  }

  /** Since their rate is capped, a link that carries them quickly gets larger ones. */
  void acknowledged(int bytes, long tookNanos) {
    if (tookNanos > CHUNK_NANOS) {
      growth = 1;
    } else if (tookNanos < CHUNK_NANOS / MOST_GROWTH && bytes >= chunkBytes()) {
      growth = Math.min(growth + 1, MOST_GROWTH);
    }
  }

  void connectionLost() {
    growth = 1;
  }
}
