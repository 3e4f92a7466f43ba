package dev.saccade.motion;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionField;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.overlay.Canvas;
import dev.saccade.motion.internal.overlay.Canvas.Ink;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** Draws hints, vectors and boxes on the decoded frames, and hands them on in display order. */
public final class OverlayWriter implements Closeable {
  /** Takes the pictures. */
  @FunctionalInterface
  public interface Sink {
    /** Takes packed I420 in a buffer that is reused. */
    void write(byte[] i420) throws IOException;
  }

  /** About this many vectors are drawn across the picture; more would hide it. */
  private static final int VECTORS_ACROSS = 24;

  private static final int BAR_HEIGHT = 6;

  /** Stands for a frame that was skipped: a player goes on showing the one before. */
  private static final byte[] REPEAT = new byte[0];

  private final Sink sink;
  private final MotionModel model;
  private final Grid grid;
  private final int[] hints;
  private final Map<Long, byte[]> waiting = new TreeMap<>();
  private final Deque<byte[]> spare = new ArrayDeque<>();
  private byte[] shown;
  private long nextIndex;

  public OverlayWriter(Sink sink, MotionModel model) {
    this.sink = sink;
    this.model = model;
    grid = model.core().grid();
    hints = new int[2 * grid.blocks()];
    shown = newPicture();
  }

  /** Draws a frame that the model has just been given. */
  public void write(EncodedFrame frame) throws IOException {
    waiting.put(
        frame.displayIndex(), frame.type() == EncodedFrame.Type.SKIPPED ? REPEAT : draw(frame));
    for (byte[] next; (next = waiting.remove(nextIndex)) != null; nextIndex++) {
      show(next);
    }
  }

  private void show(byte[] picture) throws IOException {
    if (picture.length > 0) {
      spare.push(shown);
      shown = picture;
    }
    sink.write(shown);
  }

  private byte[] newPicture() {
    return new byte[grid.width() * grid.height() * 3 / 2];
  }

  private byte[] draw(EncodedFrame frame) {
    byte[] picture = spare.isEmpty() ? newPicture() : spare.pop();
    frame.copyReconstruction(picture);
    Canvas canvas = new Canvas(grid, picture);
    if (frame.type() != EncodedFrame.Type.IDR) {
      drawVectors(canvas, frame.motion(), model.core().hintsFor(frame, hints));
    }
    for (Box box : model.state().boxes()) {
      canvas.outline(box, 2, Ink.RED);
    }
    switch (frame.hintTrust()) {
      case TRUSTED -> canvas.fill(0, 0, grid.width(), BAR_HEIGHT, Ink.GREEN);
      case CANDIDATE -> canvas.fill(0, 0, grid.width() / 2, BAR_HEIGHT, Ink.YELLOW);
      case NONE -> {}
    }
    return picture;
  }

  /** The vector covers the hint, so magenta shows only where the two differ. */
  private void drawVectors(Canvas canvas, MotionField field, boolean hinted) {
    int step = Math.max(1, grid.columns() / VECTORS_ACROSS);
    for (int row = step / 2; row < grid.rows(); row += step) {
      for (int column = step / 2; column < grid.columns(); column += step) {
        int block = row * grid.columns() + column;
        int x = column * Grid.BLOCK + Grid.BLOCK / 2;
        int y = row * Grid.BLOCK + Grid.BLOCK / 2;
        if (hinted) {
          canvas.line(
              x, y, x + pixels(hints[2 * block]), y + pixels(hints[2 * block + 1]), Ink.MAGENTA);
        }
        if (field.kind(block) != MotionField.Kind.INTRA) {
          canvas.line(x, y, x + pixels(field.x(block)), y + pixels(field.y(block)), Ink.GREEN);
          canvas.fill(x, y, 2, 2, Ink.WHITE);
        }
      }
    }
  }

  private static int pixels(int quarters) {
    return (quarters + 2) >> 2;
  }

  /** Hands on the frames that still wait for earlier ones. */
  @Override
  public void close() throws IOException {
    for (byte[] picture : waiting.values()) {
      show(picture);
    }
    waiting.clear();
  }
}
