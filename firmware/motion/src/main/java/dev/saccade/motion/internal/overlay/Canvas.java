package dev.saccade.motion.internal.overlay;

import dev.saccade.motion.Box;
import dev.saccade.motion.internal.flow.Grid;

/** Draws on a packed I420 picture. Whatever falls outside it is left out. */
public final class Canvas {
  /** Colours as Y, Cb and Cr. */
  public enum Ink {
    GREEN(170, 60, 40),
    MAGENTA(120, 200, 220),
    YELLOW(215, 20, 146),
    RED(90, 90, 240),
    WHITE(235, 128, 128);

    private final byte y;
    private final byte cb;
    private final byte cr;

    Ink(int y, int cb, int cr) {
      this.y = (byte) y;
      this.cb = (byte) cb;
      this.cr = (byte) cr;
    }
  }

  private final int width;
  private final int height;
  private final byte[] i420;

  public Canvas(Grid grid, byte[] i420) {
    this.width = grid.width();
    this.height = grid.height();
    this.i420 = i420;
  }

  public void line(int x0, int y0, int x1, int y1, Ink ink) {
    int steps = Math.max(1, Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
    for (int step = 0; step <= steps; step++) {
      int x = x0 + Math.floorDiv(2 * (x1 - x0) * step + steps, 2 * steps);
      int y = y0 + Math.floorDiv(2 * (y1 - y0) * step + steps, 2 * steps);
      fill(x, y, 1, 1, ink);
    }
  }

  public void outline(Box box, int thickness, Ink ink) {
    fill(box.x(), box.y(), box.width(), thickness, ink);
    fill(box.x(), box.y() + box.height() - thickness, box.width(), thickness, ink);
    fill(box.x(), box.y(), thickness, box.height(), ink);
    fill(box.x() + box.width() - thickness, box.y(), thickness, box.height(), ink);
  }

  public void fill(int left, int top, int across, int down, Ink ink) {
    int luma = width * height;
    for (int y = Math.max(top, 0); y < Math.min(top + down, height); y++) {
      for (int x = Math.max(left, 0); x < Math.min(left + across, width); x++) {
        int chroma = luma + y / 2 * (width / 2) + x / 2;
        i420[y * width + x] = ink.y;
        i420[chroma] = ink.cb;
        i420[chroma + luma / 4] = ink.cr;
      }
    }
  }
}
