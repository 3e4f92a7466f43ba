package dev.saccade.motion;

import java.util.Arrays;

/**
 * The motion that rotation does not explain: the camera's travel, and objects that move. It is what
 * the last frame's vectors showed against their rotation, and is taken to go on. Fixed point.
 */
final class TravelField {
  private static final int SCALE_BITS = 8;

  /** Further than this many of its own intervals, a measurement says little. */
  private static final int MAX_SCALE = 8 << SCALE_BITS;

  private final int columns;

  private final int[] raw;
  private final int[] acrossRows;

  /** x and y for each macroblock, in quarter pixels over {@link #interval}. */
  private final int[] travel;

  private long interval;

  TravelField(Grid grid) {
    columns = grid.columns();

    raw = new int[2 * grid.blocks()];
    acrossRows = new int[raw.length];
    travel = new int[raw.length];
  }

  /** Measures the travel in a frame. An intra macroblock keeps what was known of it. */
  void learn(FrameVectors frame, int[] rotation) {
    int scale = scaleTo(frame.interval());
    for (int i = 0; i < raw.length; i++) {
      raw[i] = frame.known[i >> 1] ? frame.xy[i] - rotation[i] : scaled(travel[i], scale);
    }
    interval = frame.interval();
    // Medians of three, across and then down, remove stray vectors and keep objects' edges.
    medians(raw, acrossRows, 2);
    medians(acrossRows, travel, 2 * columns);
  }

  private static void medians(int[] from, int[] to, int step) {
    System.arraycopy(from, 0, to, 0, from.length);
    for (int i = step; i < from.length - step; i++) {
      int low = Math.min(from[i - step], from[i + step]);
      int high = Math.max(from[i - step], from[i + step]);
      to[i] = Math.max(low, Math.min(high, from[i]));
    }
  }

  void forget() {
    Arrays.fill(travel, 0);
    interval = 0;
  }

  /** Writes the rotation plus the travel over {@code nanos}, which is negative looking ahead. */
  void addTo(int[] rotation, long nanos, int[] hints) {
    int scale = scaleTo(nanos);
    for (int i = 0; i < travel.length; i++) {
      hints[i] = rotation[i] + scaled(travel[i], scale);
    }
  }

  /** The factor, for {@link #scaled}, from the measured interval to another. */
  int scaleTo(long nanos) {
    return interval == 0 ? 0 : Math.clamp((nanos << SCALE_BITS) / interval, -MAX_SCALE, MAX_SCALE);
  }

  static int scaled(int vector, int scale) {
    return (vector * scale + (1 << (SCALE_BITS - 1))) >> SCALE_BITS;
  }
}
