package dev.saccade.picture.internal.stabilise;

import dev.saccade.motion.internal.flow.Grid;

/** A frame's luma, halved until noise and blur no longer hide its landmarks. */
final class Thumbnail {
  private static final int MAX_SIDE = 720;

  /** How many times it is halved. */
  final int halvings;

  final int width;
  final int height;
  byte[] samples = new byte[0];

  private final Grid frame;
  private final byte[] halved;

  Thumbnail(Grid frame) {
    this.frame = frame;
    int times = 0;
    int across = frame.width();
    int down = frame.height();
    for (; Math.max(across, down) > MAX_SIDE; times++) {
      across = halfOf(across);
      down /= 2;
    }
    halvings = times;
    width = across;
    height = down;
    halved = new byte[times == 0 ? 0 : frame.width() * frame.height() / 4];
  }

  private static int halfOf(int width) {
    return width / 2 / Taps.RUN * Taps.RUN;
  }

  /** A frame that is small already is not copied. Later halvings overwrite the one before. */
  void take(WarpKernels kernels, byte[] luma) {
    samples = luma;
    for (int i = 0, stride = frame.width(); i < halvings; i++, stride = halfOf(stride)) {
      for (int row = 0; row < frame.height() >> (i + 1); row++) {
        kernels.halve(
            samples, 2 * row * stride, stride, halved, row * halfOf(stride), halfOf(stride));
      }
      samples = halved;
    }
  }
}
