package dev.saccade.hal.video;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.hal.VideoFormat;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Writes packed I420 frames as a YUV4MPEG2 stream. */
public final class Y4mWriter implements Closeable {
  private static final byte[] FRAME = "FRAME\n".getBytes(US_ASCII);

  private final OutputStream out;
  private final int frameBytes;

  /** Writes the header at once. Closing the writer closes {@code out}. */
  public Y4mWriter(OutputStream out, VideoFormat format) throws IOException {
    this.out = out;
    this.frameBytes = format.frameBytes();
    out.write(Y4mHeader.format(format).getBytes(US_ASCII));
  }

  public void write(byte[] i420) throws IOException {
    out.write(FRAME);
    out.write(i420, 0, frameBytes);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
