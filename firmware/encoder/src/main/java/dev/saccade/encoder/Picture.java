package dev.saccade.encoder;

/**
 * A view of an 8-bit 4:2:0 picture in the caller's arrays. Chroma planes have half the width and
 * half the height. Nothing is copied, so one view can serve every frame of a reused buffer.
 */
public record Picture(int width, int height, Plane y, Plane u, Plane v) {
  /** One plane: sample (x, row) is {@code data[offset + row * stride + x]}. */
  @SuppressWarnings("ArrayRecordComponent") // A view: sharing the array is its purpose.
  public record Plane(byte[] data, int offset, int stride) {
    private void check(String name, int width, int height) {
      if (offset < 0 || stride < width || offset + (height - 1L) * stride + width > data.length) {
        throw new IllegalArgumentException(
            "the " + name + " plane does not hold " + width + "x" + height + " samples");
      }
    }
  }

  /** Checks that each plane holds the picture. */
  public Picture {
    y.check("Y", width, height);
    u.check("U", width / 2, height / 2);
    v.check("V", width / 2, height / 2);
  }

  /** Views packed I420: all of Y, then U, then V, with no padding. */
  public static Picture ofI420(byte[] data, int width, int height) {
    int luma = width * height;
    return new Picture(
        width,
        height,
        new Plane(data, 0, width),
        new Plane(data, luma, width / 2),
        new Plane(data, luma + luma / 4, width / 2));
  }
}
