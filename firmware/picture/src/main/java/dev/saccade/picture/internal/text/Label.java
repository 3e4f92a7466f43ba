package dev.saccade.picture.internal.text;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Painter;
import java.util.Arrays;

/**
 * A text set white on black, for the top left corner. The black ground reads on any scene, and
 * costs no bits while the scene behind it moves.
 */
final class Label {
  /** A glyph with the dots that part it from the next. */
  private static final int CELL_WIDTH = Font.WIDTH + 1;

  private static final int CELL_HEIGHT = Font.HEIGHT + 1;
  private static final int INDENT = 2;

  /** The picture's shorter side, for each pixel of a dot: 3 at 720p and 4 at 1080p. */
  private static final int SIDE_PER_DOT = 240;

  private final VideoFormat format;
  private final Painter painter;
  private byte[] luma = new byte[0];
  private Painter.Area area = new Painter.Area(0, 0, 0, 0);

  Label(VideoFormat format) {
    this.format = format;
    painter = new Painter(format);
  }

  /** A long text is set smaller, down to half the size, and then on more lines. */
  void set(String text) {
    long[] glyphs = Font.glyphs(text);
    int usual = Math.max(1, Math.min(format.width(), format.height()) / SIDE_PER_DOT);
    int fitting = format.width() / (INDENT + glyphs.length * CELL_WIDTH + 1);
    int dot = Math.clamp(fitting, Math.ceilDiv(usual, 2), usual);
    int columns =
        Math.max(1, Math.min((format.width() / dot - INDENT - 1) / CELL_WIDTH, glyphs.length));
    int width = even((INDENT + columns * CELL_WIDTH + 1) * dot, format.width());
    int height = even(Math.ceilDiv(glyphs.length, columns) * CELL_HEIGHT * dot, format.height());
    area = new Painter.Area(0, 0, width, height);
    if (luma.length < width * height) {
      luma = new byte[width * height];
    }
    Arrays.fill(luma, Painter.black(format));
    for (int i = 0; i < glyphs.length; i++) {
      draw(glyphs[i], INDENT + i % columns * CELL_WIDTH, i / columns * CELL_HEIGHT, dot);
    }
  }

  private static int even(int pixels, int limit) {
    return Math.min((pixels + 1) & ~1, limit);
  }

  private void draw(long glyph, int left, int top, int dot) {
    byte white = Painter.white(format);
    int columns = Math.min(Font.WIDTH, area.width() / dot - left);
    int rows = Math.min(Font.HEIGHT * dot, area.height() - top * dot);
    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        if (Font.hasDot(glyph, x, y / dot)) {
          int at = (top * dot + y) * area.width() + (left + x) * dot;
          Arrays.fill(luma, at, at + dot, white);
        }
      }
    }
  }

  void paintOn(Frame frame) {
    painter.paint(frame, area, luma, area.width());
  }
}
