package dev.saccade.station.mp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;

/** Reads back, in decoding order, a file that a {@link FileMuxer} filled. */
public final class SampleReader implements Closeable {
  private static final int MAX_BOX_BYTES = 128 << 20;

  private final Path file;
  private final InputStream in;
  private final long originTicks;
  private final Queue<Sample> samples = new ArrayDeque<>();
  private boolean pastHeader;

  public SampleReader(Path file, long originTicks) throws IOException {
    this.file = file;
    this.originTicks = originTicks;
    in = Files.newInputStream(file);
  }

  /** Returns the next frame; throws if there is none. */
  public Sample next() throws IOException {
    if (!pastHeader) {
      readBox("ftyp");
      readBox("moov");
      pastHeader = true;
    }
    try {
      while (samples.isEmpty()) {
        samples.addAll(Fragment.read(readBox("moof"), readBox("mdat"), originTicks));
      }
    } catch (RuntimeException e) {
      throw new IOException(changed(), e);
    }
    return samples.remove();
  }

  private ByteBuffer readBox(String type) throws IOException {
    byte[] header = in.readNBytes(Fragment.BOX_HEADER_BYTES);
    if (header.length < Fragment.BOX_HEADER_BYTES || !new String(header, US_ASCII).endsWith(type)) {
      throw new IOException(changed());
    }
    int size = ByteBuffer.wrap(header).getInt();
    if (size < header.length || size > MAX_BOX_BYTES) {
      throw new IOException(changed());
    }
    byte[] box = new byte[size];
    if (in.readNBytes(box, header.length, size - header.length) < size - header.length) {
      throw new IOException(changed());
    }
    return ByteBuffer.wrap(box);
  }

  private String changed() {
    return file + " has changed since it was recorded";
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
