package dev.saccade.runtime;

import dev.saccade.encoder.EncodedFrame;
import java.util.EnumMap;
import java.util.Map;

/** What the pipeline has done since the process started. Any thread may count or read. */
final class Counters {
  /** The counts at one moment; rates come from the difference of two. */
  record Totals(
      long captured,
      long coded,
      long published,
      long publishedBytes,
      long qpSum,
      long searchPoints,
      long starvedKeyFrames,
      long encodeCalls,
      long encodeNanos,
      Map<Drop, Long> drops) {

    long dropped(Drop cause) {
      return drops.getOrDefault(cause, 0L);
    }
  }

  private static final Drop[] CAUSES = Drop.values();

  private final long[] drops = new long[CAUSES.length];
  private long captured;
  private long coded;
  private long published;
  private long publishedBytes;
  private long qpSum;
  private long searchPoints;
  private long starvedKeyFrames;
  private long encodeCalls;
  private long encodeNanos;
  private long longestEncodeNanos;

  synchronized void captured() {
    captured++;
  }

  @SuppressWarnings("EnumOrdinal") // A map would box a count for each frame.
  synchronized void dropped(Drop cause, long frames) {
    drops[cause.ordinal()] += frames;
  }

  synchronized void coded(EncodedFrame frame) {
    coded++;
    qpSum += frame.qp();
    starvedKeyFrames += frame.starved() ? 1 : 0;
    searchPoints += frame.searchPoints();
  }

  synchronized long framesCoded() {
    return coded;
  }

  synchronized void published(long frames, long bytes) {
    published += frames;
    publishedBytes += bytes;
  }

  synchronized void encodeTook(long nanos) {
    encodeCalls++;
    encodeNanos += nanos;
    longestEncodeNanos = Math.max(longestEncodeNanos, nanos);
  }

  /** The longest encode since the last call. */
  synchronized long takeLongestEncodeNanos() {
    long longest = longestEncodeNanos;
    longestEncodeNanos = 0;
    return longest;
  }

  synchronized Totals totals() {
    Map<Drop, Long> byCause = new EnumMap<>(Drop.class);
    for (int i = 0; i < CAUSES.length; i++) {
      byCause.put(CAUSES[i], drops[i]);
    }
    return new Totals(
        captured,
        coded,
        published,
        publishedBytes,
        qpSum,
        searchPoints,
        starvedKeyFrames,
        encodeCalls,
        encodeNanos,
        byCause);
  }
}
