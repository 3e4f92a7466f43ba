package dev.saccade.motion;

import dev.saccade.motion.internal.flow.BlockMatch;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;

/**
 * Marks the macroblocks that do not move with the background. The encoder's vectors name suspects;
 * the source pixels must then confirm each, because flat or relit blocks get arbitrary vectors.
 */
final class MovingBlocks {
  /** The least motion against the background that counts, in pixels a frame. */
  private static final double MIN_MOTION_PX = 0.45;

  /** The background's fit may be off by this many times its typical miss. */
  private static final double DOUBTS = 2.5;

  /** A block whose SAD is this many times the mean may hold an object that its vector ignores. */
  private static final int SUSPECT_SAD = 3;

  /** Leftover energy that is always put down to noise, and the multiple of the measured noise. */
  private static final double MIN_ENERGY = 12;

  private static final double NOISES = 3;

  /** A block's own vector proves motion when it leaves less than this share of the energy. */
  private static final double BETTER = 0.4;

  /** Without such a vector, this share of the block's variance must be new, and this much. */
  private static final double CHANGED = 0.3;

  private static final double MIN_CHANGED_ENERGY = 60;

  /** Bounds a frame's work; beyond it a picture is too busy for boxes to mean much. */
  private static final int MAX_CHECKS = 1000;

  private final Grid grid;
  private final BlockMatch match;
  private final CameraMotion camera;
  private int firstBlock;

  MovingBlocks(Grid grid, BlockMatch match, CameraMotion camera) {
    this.grid = grid;
    this.match = match;
    this.camera = camera;
  }

  /** Fills {@code moving} for a frame to which the camera's motion has been fitted. */
  void mark(FrameVectors frame, double noise, boolean[] ignored, boolean[] moving) {
    double tolerance = MIN_MOTION_PX + DOUBTS * camera.doubt();
    double floor = Math.max(MIN_ENERGY, NOISES * noise);
    long suspectSad = SUSPECT_SAD * meanSad(frame);
    int checks = 0;
    int start = firstBlock;
    for (int i = 0; i < moving.length; i++) {
      int block = (start + i) % moving.length;
      moving[block] = false;
      if (ignored[block] || checks == MAX_CHECKS) {
        continue;
      }
      camera.moveTo(block);

      if ((!frame.known[block] || strays(frame, block, tolerance) || frame.sad[block] > suspectSad)
          && match.load(block % grid.columns(), block / grid.columns())) {
        moving[block] = confirm(frame, block, floor);
        firstBlock = ++checks == MAX_CHECKS ? block : firstBlock;
      }
    }
  }

  private boolean strays(FrameVectors frame, int block, double tolerance) {
    double offX = frame.xy[2 * block] / 4.0 - camera.x();
    double offY = frame.xy[2 * block + 1] / 4.0 - camera.y();
    return frame.known[block] && offX * offX + offY * offY > tolerance * tolerance;
  }

  private boolean confirm(FrameVectors frame, int block, double floor) {
    double tolerance = MIN_MOTION_PX + DOUBTS * camera.doubtHere();
    // NaN, where the block has just come into view, fails every comparison.
    double asBackground = match.compare(camera.x(), camera.y());
    if (!(asBackground > floor + tolerance * tolerance * match.slopeEnergy() / 2)) {
      return false;
    }
    if (strays(frame, block, tolerance)
        && match.compare(frame.xy[2 * block] / 4.0, frame.xy[2 * block + 1] / 4.0)
            < BETTER * asBackground) {
      return true;
    }
    double misplacement = 2 * tolerance * tolerance * match.slopeEnergy();
    return asBackground > Math.max(MIN_CHANGED_ENERGY, 2 * floor) + misplacement
        && asBackground > CHANGED * match.variance();
  }

  private static long meanSad(FrameVectors frame) {
    long sum = 0;
    int count = 1;
    for (int block = 0; block < frame.known.length; block++) {
      if (frame.known[block]) {
        sum += frame.sad[block];
        count++;
      }
    }
    return Math.max(sum / count, Grid.BLOCK * Grid.BLOCK);
  }
}
