package dev.saccade.runtime.file;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.hal.VideoFormat;
import dev.saccade.runtime.internal.path.Outlet;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** Writes an encode's figures as JSON. The totals come last, so that nothing is held back. */
final class StatsWriter implements Outlet, Closeable {
  private final OutputStream out;
  private final VideoFormat format;
  private long frames;
  private long skipped;
  private long hinted;
  private long bytes;
  private long searchPoints;
  private long qpSum;

  /** The stream stays the caller's to close. */
  StatsWriter(OutputStream out, VideoFormat format) throws IOException {
    this.out = out;
    this.format = format;
    print("{\n  \"format\": 1,\n  \"per_frame\": [");
  }

  @Override
  public void write(EncodedFrame frame) throws IOException {
    print(
        (frames == 0 ? "\n" : ",\n")
            + ("    {\"index\": " + frame.displayIndex() + ", \"type\": \"" + frame.type())
            + ("\", \"bytes\": " + frame.length() + ", \"qp\": " + frame.qp())
            + (", \"search_points\": " + frame.searchPoints())
            + (", \"hints\": \"" + frame.hintTrust().name().toLowerCase(Locale.ROOT) + "\"}"));
    frames++;
    bytes += frame.length();
    searchPoints += frame.searchPoints();
    hinted += frame.hintTrust() == Trust.NONE ? 0 : 1;
    if (frame.type() == EncodedFrame.Type.SKIPPED) {
      skipped++;
    } else {
      qpSum += frame.qp();
    }
  }

  /** Writes the totals. */
  @Override
  public void close() throws IOException {
    print(
        String.format(
            Locale.ROOT,
            """

              ],
              "width": %d,
              "height": %d,
              "frames": %d,
              "skipped_frames": %d,
              "hinted_frames": %d,
              "bytes": %d,
              "bitrate_kbps": %.1f,
              "mean_qp": %.2f,
              "search_points": %d
            }
            """,
            format.width(),
            format.height(),
            frames,
            skipped,
            hinted,
            bytes,
            bytes * 8e6 / Math.max(1, format.nanosAt(frames)),
            (double) qpSum / Math.max(1, frames - skipped),
            searchPoints));
  }

  private void print(String text) throws IOException {
    out.write(text.getBytes(US_ASCII));
  }
}
