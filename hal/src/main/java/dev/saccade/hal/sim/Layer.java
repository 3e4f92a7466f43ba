package dev.saccade.hal.sim;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.function.Consumer;

/** A drawing as limited-range BT.601 I420, with the opacity of each luma sample. */
final class Layer {
  static {
    // Drawing needs no display, but would fail on a DISPLAY that does not answer.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  /** Drawings are made this many rows at a time, to spare a small board's memory. */
  private static final int STRIP_ROWS = 128;

  final int width;
  final int height;
  final byte[] i420;
  private final byte[] opacity;

  /** Both sides must be even. The drawing's unit is {@code unit} pixels. */
  Layer(int width, int height, double unit, boolean opaque, Consumer<Graphics2D> drawing) {
    this.width = width;
    this.height = height;
    i420 = new byte[width * height / 2 * 3];
    opacity = new byte[opaque ? 0 : width * height];
    int type = opaque ? BufferedImage.TYPE_INT_RGB : BufferedImage.TYPE_INT_ARGB;
    BufferedImage strip = new BufferedImage(width, Math.min(STRIP_ROWS, height), type);
    int[] pixels = ((DataBufferInt) strip.getRaster().getDataBuffer()).getData();
    for (int top = 0; top < height; top += STRIP_ROWS) {
      int rows = Math.min(STRIP_ROWS, height - top);
      Arrays.fill(pixels, 0);
      Graphics2D pen = strip.createGraphics();
      pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      pen.setClip(0, 0, width, rows);
      pen.translate(0, -top);
      pen.scale(unit, unit);
      drawing.accept(pen);
      pen.dispose();
      for (int row = 0; row < rows; row++) {
        convertLuma(pixels, row * width, top + row);
        if (row % 2 == 0) {
          convertChroma(pixels, row * width, (top + row) / 2);
        }
        for (int x = 0; !opaque && x < width; x++) {
          opacity[(top + row) * width + x] = (byte) (pixels[row * width + x] >>> 24);
        }
      }
    }
  }

  private void convertLuma(int[] pixels, int from, int row) {
    int start = row * width;
    for (int x = 0; x < width; x++) {
      int pixel = pixels[from + x];
      int sum = 66 * (pixel >> 16 & 0xff) + 129 * (pixel >> 8 & 0xff) + 25 * (pixel & 0xff);
      i420[start + x] = (byte) (16 + ((sum + 128) >> 8));
    }
  }

  private void convertChroma(int[] pixels, int from, int row) {
    int blue = width * height + row * (width / 2);
    int red = blue + width * height / 4;
    for (int x = 0; x < width / 2; x++) {
      int pixel = pixels[from + 2 * x];
      int r = pixel >> 16 & 0xff;
      int g = pixel >> 8 & 0xff;
      int b = pixel & 0xff;
      i420[blue + x] = (byte) (128 + ((-38 * r - 74 * g + 112 * b + 128) >> 8));
      i420[red + x] = (byte) (128 + ((112 * r - 94 * g - 18 * b + 128) >> 8));
    }
  }

  /** Blends this layer into {@code ground}. */
  void drawAt(int left, int top, Layer ground) {
    int first = Math.max(0, -left);
    int end = Math.min(width, ground.width - left);
    for (int y = Math.max(0, -top); y < Math.min(height, ground.height - top); y++) {
      drawLuma(y * width, first, end, ground.i420, (top + y) * ground.width + left);
      if ((top + y) % 2 == 0) {
        drawChroma(y, first + ((left + first) & 1), end, ground, left, top);
      }
    }
  }

  private void drawLuma(int from, int first, int end, byte[] canvas, int to) {
    for (int x = first; x < end; x++) {
      int alpha = opacity[from + x] & 0xff;
      if (alpha == 255) {
        canvas[to + x] = i420[from + x];
      } else if (alpha != 0) {
        blend(from + x, alpha, canvas, to + x);
      }
    }
  }

  private void drawChroma(int y, int first, int end, Layer ground, int left, int top) {
    int luma = ground.width * ground.height;
    int from = width * height + y / 2 * (width / 2) + first / 2;
    int to = luma + (top + y) / 2 * (ground.width / 2) + (left + first) / 2;
    for (int x = first; x < end; x += 2, from++, to++) {
      int alpha = opacity[y * width + x] & 0xff;
      if (alpha != 0) {
        blend(from, alpha, ground.i420, to);
        blend(from + width * height / 4, alpha, ground.i420, to + luma / 4);
      }
    }
  }

  private void blend(int from, int alpha, byte[] canvas, int to) {
    int under = canvas[to] & 0xff;
    canvas[to] = (byte) (under + ((i420[from] & 0xff) - under) * alpha / 255);
  }

  /** Saves the rows from {@code top} up to {@code bottom}, which must both be even. */
  Band save(int top, int bottom) {
    return new Band(top, bottom - top);
  }

  /** A copy of some rows, to undo what is drawn over them. */
  final class Band {
    private final int[] starts;
    private final byte[][] planes;

    private Band(int top, int rows) {
      int luma = width * height;
      int chromaStart = luma + top / 2 * (width / 2);
      starts = new int[] {top * width, chromaStart, chromaStart + luma / 4};
      planes = new byte[starts.length][];
      for (int plane = 0; plane < starts.length; plane++) {
        int length = rows * width / (plane == 0 ? 1 : 4);
        planes[plane] = Arrays.copyOfRange(i420, starts[plane], starts[plane] + length);
      }
    }

    void restore() {
      for (int plane = 0; plane < starts.length; plane++) {
        System.arraycopy(planes[plane], 0, i420, starts[plane], planes[plane].length);
      }
    }
  }
}
