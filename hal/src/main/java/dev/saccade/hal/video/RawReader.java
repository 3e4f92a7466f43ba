package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.util.function.Consumer;

/** Reads I420 frames with no header, whose rows may be padded, as {@code rpicam-vid} writes. */
final class RawReader implements VideoReader {
  private final ByteSource source;
  private final VideoFormat format;
  private final int stride;
  private final String name;
  private final Consumer<String> warnings;
  private long frames;

  RawReader(ReadableByteChannel channel, RawLayout layout, String name, Consumer<String> warnings) {
    this.source = new ByteSource(channel);
    this.format = layout.format();
    this.stride = layout.stride();
    this.name = name;
    this.warnings = warnings;
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(byte[] i420) throws IOException {
    long start = source.position();
    int width = format.width();
    int height = format.height();
    // U and V together are as many rows as Y, each half as long.
    if (readRows(i420, 0, width, stride) && readRows(i420, width * height, width / 2, stride / 2)) {
      frames++;
      return true;
    }
    if (source.position() > start) {
      if (frames == 0) {
        throw new InputException(
            name + " is shorter than one frame: check the size and the stride");
      }
      warnings.accept(VideoFiles.cutShort(name, frames) + "; check the size and the stride");
    }
    return false;
  }

  private boolean readRows(byte[] i420, int offset, int width, int rowBytes) throws IOException {
    for (int row = 0; row < format.height(); row++) {
      if (!source.readFully(i420, offset + row * width, width) || !source.skip(rowBytes - width)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
