package dev.saccade.picture.internal;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import java.util.Arrays;
import java.util.List;

/** Paints grey boxes over frames of one format, a row at a copy. */
public final class Painter {
  private static final byte NO_COLOUR = (byte) 128;

  private final List<Plane> planes;
  private final byte[] noColour;

  /** A box whose edges are even, so that it covers whole chroma samples. */
  public record Area(int x, int y, int width, int height) {}

  public Painter(VideoFormat format) {
    planes = Plane.of(format);
    noColour = new byte[format.width() / 2];
    Arrays.fill(noColour, NO_COLOUR);
  }

  public static byte black(VideoFormat format) {
    return (byte) (format.fullRange() ? 0 : 16);
  }

  public static byte white(VideoFormat format) {
    return (byte) (format.fullRange() ? 255 : 235);
  }

  /** The area's row r comes from {@code luma} at r * {@code stride}; 0 repeats one row. */
  public void paint(Frame frame, Area area, byte[] luma, int stride) {
    byte[] data = frame.data();
    Plane y = planes.getFirst();
    for (int row = 0; row < area.height; row++) {
      System.arraycopy(luma, row * stride, data, y.at(area.x, area.y + row), area.width);
    }
    for (int i = 1; i < planes.size(); i++) {
      Plane chroma = planes.get(i);
      for (int row = area.y / 2; row < (area.y + area.height) / 2; row++) {
        System.arraycopy(noColour, 0, data, chroma.at(area.x / 2, row), area.width / 2);
      }
    }
  }
}
