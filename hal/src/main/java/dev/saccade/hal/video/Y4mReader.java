package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.util.function.Consumer;

/** Reads a YUV4MPEG2 stream of 8-bit 4:2:0 frames. It allocates nothing per frame. */
final class Y4mReader implements VideoReader {
  private static final int MAX_LINE_BYTES = 4096;
  private static final String FRAME = "FRAME";

  private final ByteSource source;
  private final String name;
  private final Consumer<String> warnings;
  private final VideoFormat format;
  private final StringBuilder line = new StringBuilder();
  private long frames;

  Y4mReader(ReadableByteChannel channel, String name, Consumer<String> warnings)
      throws IOException {
    this.source = new ByteSource(channel);
    this.name = name;
    this.warnings = warnings;
    boolean whole = readLine();
    if (source.position() == 0) {
      throw new InputException(name + " is empty: it should hold y4m video");
    }
    if (!lineStartsWith(Y4mHeader.MAGIC)) {
      throw new InputException(
          name + " is not y4m: use ffmpeg's -f yuv4mpegpipe, or give raw frames their --size");
    }
    if (!whole) {
      throw new InputException(
          name + " has a y4m header that is cut short or over " + MAX_LINE_BYTES + " bytes long");
    }
    this.format = Y4mHeader.parse(line.toString(), name);
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(byte[] i420) throws IOException {
    long start = source.position();
    boolean whole = readLine();
    if (whole ? !lineStartsWith(FRAME) : line.length() == MAX_LINE_BYTES) {
      throw new InputException(
          (name + " is damaged at byte " + start + ": frame " + (frames + 1))
              + " does not start with FRAME; check that the header's size is the frames' size");
    }
    if (whole && source.readFully(i420, 0, format.frameBytes())) {
      frames++;
      return true;
    }
    if (source.position() > start) {
      if (frames == 0) {
        throw new InputException(name + " ends inside its first frame: copy or record it again");
      }
      warnings.accept(VideoFiles.cutShort(name, frames));
    }
    return false;
  }

  /** False when the input or the limit came before the line's end. */
  private boolean readLine() throws IOException {
    line.setLength(0);
    while (line.length() < MAX_LINE_BYTES) {
      int next = source.read();
      if (next < 0 || next == '\n') {
        return next == '\n';
      }
      line.append((char) next);
    }
    return false;
  }

  private boolean lineStartsWith(String word) {
    return line.indexOf(word) == 0;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
