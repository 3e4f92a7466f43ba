package dev.saccade.picture.internal;

import dev.saccade.hal.VideoFormat;
import java.util.List;

/** Where one plane lies in a frame's packed I420 data. Its rows have no padding. */
public record Plane(int offset, int width, int height) {
  /** Y, U and V. */
  public static List<Plane> of(VideoFormat format) {
    int luma = format.width() * format.height();
    return List.of(
        new Plane(0, format.width(), format.height()),
        new Plane(luma, format.width() / 2, format.height() / 2),
        new Plane(luma + luma / 4, format.width() / 2, format.height() / 2));
  }

  public int at(int x, int y) {
    return offset + y * width + x;
  }
}
