package dev.saccade.motion;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionField;
import dev.saccade.motion.internal.flow.Grid;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * Exports the encoder's vectors and the hints as CSV, a row for each macroblock of each predicted
 * frame. The header row is the format's version: columns are only ever added, at the end.
 */
public final class VectorWriter implements Closeable {
  private static final String HEADER =
      "frame,time_ns,reference_time_ns,x,y,kind,dx,dy,sad,hint_dx,hint_dy\n";
  private static final String[] QUARTERS = {"", ".25", ".5", ".75"};

  private final Writer out;
  private final MotionModel model;
  private final int[] hints;
  private final StringBuilder rows = new StringBuilder(HEADER);

  /** Writes to a stream that stays the caller's to close. */
  public VectorWriter(OutputStream out, MotionModel model) {
    this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    this.model = model;
    hints = new int[2 * model.core().grid().blocks()];
  }

  /** Writes a frame that the model has just been given. */
  public void write(EncodedFrame frame) throws IOException {
    if (frame.type() == EncodedFrame.Type.IDR || frame.type() == EncodedFrame.Type.SKIPPED) {
      return;
    }
    MotionField field = frame.motion();
    boolean hinted = model.core().hintsFor(frame, hints);
    String start =
        frame.displayIndex() + "," + frame.timestamp() + "," + field.referenceTimestamp() + ",";
    int columns = model.core().grid().columns();
    for (int block = 0; block < model.core().grid().blocks(); block++) {
      rows.append(start).append(block % columns * Grid.BLOCK).append(',');
      rows.append(block / columns * Grid.BLOCK).append(',');
      if (field.kind(block) == MotionField.Kind.INTRA) {
        rows.append("intra,,,");
      } else {
        rows.append(field.kind(block) == MotionField.Kind.SKIP ? "skip" : "inter");
        appendPixels(field.x(block));
        appendPixels(field.y(block));
        rows.append(',').append(field.sad(block));
      }
      if (hinted) {
        appendPixels(hints[2 * block]);
        appendPixels(hints[2 * block + 1]);
      }
      rows.append(hinted ? "\n" : ",,\n");
    }
    drain();
  }

  private void appendPixels(int quarters) {
    int size = Math.abs(quarters);
    rows.append(quarters < 0 ? ",-" : ",").append(size / 4).append(QUARTERS[size % 4]);
  }

  private void drain() throws IOException {
    out.append(rows);
    rows.setLength(0);
  }

  /** Flushes the stream. */
  @Override
  public void close() throws IOException {
    drain();
    out.flush();
  }
}
