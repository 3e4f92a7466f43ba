package dev.saccade.motion;

import dev.saccade.encoder.MotionHints.Trust;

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

  /** A gyro that calibration has found not to match must clearly win, not merely draw. */
  private static final int SUSPICION = 3 * BIT / 2;

  /** One frame, such as a scene cut, must not outweigh those around it. */
  private static final int MAX_LOSS = 4 * BIT;

  private static final int MIN_FRAMES = 2;
  private static final int QUICK_FRAMES = 4;
  private static final int SLOW_FRAMES = 16;

  private boolean suspect;
  private int frames;
  private int quickLoss;
  private int slowLoss;
  private Trust trust = Trust.CANDIDATE;

  /** Takes how much more the final vectors cost from the hints than from the image alone. */
  void add(int loss) {
    int bounded = Math.clamp(loss, -MAX_LOSS, MAX_LOSS);
    frames = Math.min(frames + 1, SLOW_FRAMES);
    quickLoss += (bounded - quickLoss) / Math.min(frames, QUICK_FRAMES);
    slowLoss += (bounded - slowLoss) / frames;
    int worst = Math.max(quickLoss, slowLoss) + (suspect ? SUSPICION : 0);
    if (frames >= MIN_FRAMES && worst <= (trust == Trust.TRUSTED ? KEEP_TRUST : GAIN_TRUST)) {
      trust = Trust.TRUSTED;
    } else {
      trust = worst <= KEEP_CANDIDATE ? Trust.CANDIDATE : Trust.NONE;
    }
  }

  void setSuspect(boolean suspect) {
    this.suspect = suspect;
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
