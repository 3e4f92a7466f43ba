package dev.saccade.motion;

import dev.saccade.encoder.MotionField;

/** A copy of one frame's final vectors, in plain arrays. Fixed point. */
final class FrameVectors {
  /** x and y for each macroblock, in quarter pixels. */
  final int[] xy;

  /** False for an intra macroblock, whose vector means nothing. */
  final boolean[] known;

  long time;
  long referenceTime;

  FrameVectors(Grid grid) {
    xy = new int[2 * grid.blocks()];
    known = new boolean[grid.blocks()];
  }

  void read(MotionField field, long timestamp) {
    time = timestamp;
    referenceTime = field.referenceTimestamp();
    for (int block = 0; block < known.length; block++) {
      known[block] = field.kind(block) != MotionField.Kind.INTRA;
      xy[2 * block] = field.x(block);
      xy[2 * block + 1] = field.y(block);
    }
  }

  long interval() {
    return time - referenceTime;
  }
}
