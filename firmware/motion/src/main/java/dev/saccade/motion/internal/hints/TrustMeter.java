package dev.saccade.motion.internal.hints;

import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.motion.CalibrationState;

/**
 * Decides how far the search may rely on the hints, from how they fared against the same prediction
 * without a gyro. Fixed point.
 */
final class TrustMeter {
  /** Losses are in bits a macroblock, with this for one bit. */
  private static final int BIT = 256;

  private static final int GAIN_TRUST = BIT / 4;
  private static final int KEEP_TRUST = BIT / 2;
  private static final int KEEP_CANDIDATE = BIT;

  /** A gyro that calibration has not confirmed must clearly win, not merely draw. */
  private static final int HANDICAP = 3 * BIT / 2;

  /** One frame, such as a scene cut, must not outweigh those around it. */
  private static final int MAX_LOSS = 4 * BIT;

  private static final int MIN_FRAMES = 2;
  private static final int QUICK_FRAMES = 4;
  private static final int SLOW_FRAMES = 16;

  private CalibrationState state = CalibrationState.CONFIGURED;
  private int frames;
  private int quickLoss;
  private int slowLoss;
  private Trust trust = Trust.CANDIDATE;

  /**
   * Takes one frame's score.
   *
   * @param loss how much more the final vectors cost from the hints than from the image alone
   * @param claim how far the gyro moved the hints from that guess; nothing, on a still camera
   */
  void add(int loss, int claim) {
    int handicap =
        switch (state) {
          case LOCKED -> 0;
          case MISMATCH -> HANDICAP;
          case CONFIGURED, WAITING_FOR_MOTION, NO_GYRO -> Math.min(claim / 3, HANDICAP);
        };
    int bounded = Math.clamp(loss + handicap, -MAX_LOSS, MAX_LOSS);
    frames = Math.min(frames + 1, SLOW_FRAMES);
    quickLoss += (bounded - quickLoss) / Math.min(frames, QUICK_FRAMES);
    slowLoss += (bounded - slowLoss) / frames;
    int worst = Math.max(quickLoss, slowLoss);
    if (frames >= MIN_FRAMES && worst <= (trust == Trust.TRUSTED ? KEEP_TRUST : GAIN_TRUST)) {
      trust = Trust.TRUSTED;
    } else {
      trust = worst <= KEEP_CANDIDATE ? Trust.CANDIDATE : Trust.NONE;
    }
  }

  void setState(CalibrationState state) {
    this.state = state;
  }

  void reset() {
    frames = 0;
    trust = Trust.CANDIDATE;
  }

  Trust trust() {
    return trust;
  }

  /** About the length of a vector difference's code, smoothed between the powers of two. */
  static int cost(int x, int y) {
    return cost(x) + cost(y);
  }

  private static int cost(int difference) {
    int size = Math.min(Math.abs(difference), 1 << 14) + 1;
    int whole = 31 - Integer.numberOfLeadingZeros(size);
    return 2 * ((whole - 1) * BIT + ((size * BIT) >> whole));
  }
}
