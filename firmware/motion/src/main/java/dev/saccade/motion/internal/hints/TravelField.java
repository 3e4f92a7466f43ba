package dev.saccade.motion.internal.hints;

import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import java.util.Arrays;

/**
 * The motion that rotation does not explain: the camera's travel, and objects that move. It is what
 * the last frame's vectors showed against their rotation, and is taken to go on. Fixed point.
 */
final class TravelField {
  private static final int SCALE_BITS = 8;

  /** Further than this many of its own intervals, a measurement says little. */
  private static final int MAX_SCALE = 8 << SCALE_BITS;

  /** The largest change of travel, in quarter pixels a frame, that is taken to go on. */
  private static final int MAX_TREND = 32;

  private final int columns;
  private final int sampleStep;
  private final int[] histogram = new int[2 * MAX_TREND + 1];
  private final int[] lastChange = new int[2];

  /** How fast the travel as a whole is growing, in x and y. */
  private final int[] trend = new int[2];

  private final int[] raw;
  private final int[] acrossRows;

  /** x and y for each macroblock, in quarter pixels over {@link #interval}. */
  private final int[] travel;

  private long interval;

  TravelField(Grid grid) {
    columns = grid.columns();
    sampleStep = grid.sampleStep();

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
    for (int axis = 0; axis < 2; axis++) {
      // Only what two frames in a row agree on: noise and vibration change sign.
      int change = interval == 0 ? 0 : medianChange(frame, axis, scale);
      trend[axis] = median(change, lastChange[axis], 0);
      lastChange[axis] = change;
    }
    interval = frame.interval();
    // Medians of three, across and then down, remove stray vectors and keep objects' edges.
    medians(raw, acrossRows, 2);
    medians(acrossRows, travel, 2 * columns);
  }

  private int medianChange(FrameVectors frame, int axis, int scale) {
    Arrays.fill(histogram, 0);
    int total = 0;
    for (int block = 0; block < frame.weight.length; block += sampleStep) {
      int change = raw[2 * block + axis] - scaled(travel[2 * block + axis], scale);
      histogram[MAX_TREND + Math.clamp(change, -MAX_TREND, MAX_TREND)] += frame.weight[block];
      total += frame.weight[block];
    }
    int bin = 0;
    for (int below = histogram[0]; 2 * below < total; below += histogram[bin]) {
      bin++;
    }
    return total == 0 ? 0 : bin - MAX_TREND;
  }

  private static int median(int a, int b, int c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  /** At a row's end one neighbour is from another row, and the other two outvote it. */
  private static void medians(int[] from, int[] to, int step) {
    System.arraycopy(from, 0, to, 0, from.length);
    for (int i = step; i < from.length - step; i++) {
      to[i] = median(from[i - step], from[i + step], from[i]);
    }
  }

  void forget() {
    Arrays.fill(travel, 0);
    interval = 0;
  }

  /** Writes the rotation plus the travel over {@code nanos}, which is negative looking ahead. */
  void addTo(int[] rotation, long nanos, int[] hints) {
    int scale = scaleTo(nanos);
    int trendX = trend[0];
    int trendY = trend[1];
    for (int i = 0; i < travel.length; i += 2) {
      hints[i] = rotation[i] + scaled(travel[i] + trendX, scale);
      hints[i + 1] = rotation[i + 1] + scaled(travel[i + 1] + trendY, scale);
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
