package dev.saccade.motion.internal.detection;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionField;
import org.jspecify.annotations.Nullable;

/**
 * What the encoder's vectors and the gyro tell for nothing: whether anything stirs, and the pan.
 */
final class Clues {
  private static final double QUARTERS = 4;

  /** Something stirs when this many macroblocks are intra, or have moved by a whole pixel. */
  private static final int STIRRING_BLOCKS = 2;

  private long time;
  private double x;
  private double y;
  private double speedX;
  private double speedY;
  private boolean stirs = true;
  private boolean lowerHalf;
  private int movedInOtherHalf;

  /**
   * Takes a frame that is newer than all before. One with no vectors is taken to go on as before.
   *
   * @param following whether something is being followed, so that the vectors need no search
   */
  void read(EncodedFrame frame, int @Nullable [] rotation, boolean following) {
    MotionField field = frame.motion();
    long interval = frame.timestamp() - field.referenceTimestamp();
    boolean predicted =
        interval > 0
            && (frame.type() == EncodedFrame.Type.P || frame.type() == EncodedFrame.Type.B);
    stirs = following || !predicted || anyMoved(field);
    if (predicted) {
      int centre =
          field.heightInMacroblocks() / 2 * field.widthInMacroblocks()
              + field.widthInMacroblocks() / 2;
      // Vectors point back to where the picture came from.
      speedX = -(rotation == null ? field.globalX() : rotation[2 * centre]) / QUARTERS / interval;
      speedY =
          -(rotation == null ? field.globalY() : rotation[2 * centre + 1]) / QUARTERS / interval;
    }
    x = panX(frame.timestamp());
    y = panY(frame.timestamp());
    time = frame.timestamp();
  }

  /** Each frame has half of the picture searched, in turn. */
  private boolean anyMoved(MotionField field) {
    int blocks = field.widthInMacroblocks() * field.heightInMacroblocks();
    lowerHalf = !lowerHalf;
    int end = lowerHalf ? blocks : blocks / 2;
    int moved = 0;
    for (int block = lowerHalf ? blocks / 2 : 0; block < end && moved < STIRRING_BLOCKS; block++) {
      if (field.kind(block) == MotionField.Kind.INTRA
          || Math.abs(field.x(block)) + Math.abs(field.y(block)) >= QUARTERS) {
        moved++;
      }
    }
    boolean enough = moved + movedInOtherHalf >= STIRRING_BLOCKS;
    movedInOtherHalf = moved;
    return enough;
  }

  /** Whether the picture as a whole stands still. */
  boolean isSteady() {
    return speedX == 0 && speedY == 0;
  }

  boolean stirs() {
    return stirs;
  }

  /** How many pixels the picture has moved to the right in all, by a time near the last frame's. */
  double panX(long at) {
    return x + speedX * (at - time);
  }

  double panY(long at) {
    return y + speedY * (at - time);
  }
}
