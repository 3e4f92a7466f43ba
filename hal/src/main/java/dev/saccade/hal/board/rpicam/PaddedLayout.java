package dev.saccade.hal.board.rpicam;

import java.io.IOException;
import java.nio.ByteBuffer;

/** An I420 frame as the Pi's image processor writes it: chroma rows have half the luma stride. */
record PaddedLayout(int width, int height, int stride, int bytes) {
  private static final int LEAST_ALIGNMENT = 32;
  private static final int MOST_ALIGNMENT = 128;
  private static final int PAGE = 4096;

  static PaddedLayout aligned(int width, int height, int alignment) {
    int stride = Math.ceilDiv(width, alignment) * alignment;
    return new PaddedLayout(width, height, stride, stride * height / 2 * 3);
  }

  /** The layout that has this size, or that size rounded up to whole pages. */
  static PaddedLayout ofSize(int width, int height, int bytes) throws IOException {
    for (int alignment = MOST_ALIGNMENT; alignment >= LEAST_ALIGNMENT; alignment /= 2) {
      PaddedLayout layout = aligned(width, height, alignment);
      if (bytes == layout.bytes || bytes == Math.ceilDiv(layout.bytes, PAGE) * PAGE) {
        return new PaddedLayout(width, height, layout.stride, bytes);
      }
    }
    throw new IOException(
        "the camera sends frames of %d bytes, which are not %dx%d: set camera.width and camera.height within the sensor's size"
            .formatted(bytes, width, height));
  }

  void pack(ByteBuffer padded, byte[] packed) {
    if (stride == width) {
      padded.get(0, packed);
      return;
    }
    for (int row = 0; row < height; row++) {
      padded.get(row * stride, packed, row * width, width);
    }
    // U and V have height / 2 rows each, one plane after the other.
    for (int row = 0; row < height; row++) {
      padded.get(
          stride * height + row * (stride / 2),
          packed,
          width * height + row * (width / 2),
          width / 2);
    }
  }
}
