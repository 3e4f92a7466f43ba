package dev.saccade.station.mp4;

import dev.saccade.station.internal.mp4.Boxes;
import dev.saccade.station.internal.mp4.Fragment;
import dev.saccade.station.internal.mp4.Header;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads back, in decoding order, a file that a {@link FileMuxer} filled, finished or not. */
public final class SampleReader implements Closeable {
  private static final int MAX_BOX_BYTES = 128 << 20;

  private final Path path;
  private final FileChannel file;
  private final long originTicks;
  private final Queue<Sample> samples = new ArrayDeque<>();
  private long position;

  public SampleReader(Path file, long originTicks) throws IOException {
    this.path = file;
    this.originTicks = originTicks;
    this.file = FileChannel.open(file);
  }

  /** False once no whole fragment is left. */
  public boolean hasNext() throws IOException {
    if (position == 0) {
      position = Header.read(file).length();
    }
    while (samples.isEmpty()) {
      ByteBuffer moof = readBox("moof");
      ByteBuffer mdat = moof == null ? null : readBox("mdat");
      if (moof == null || mdat == null) {
        return false;
      }
      try {
        samples.addAll(Fragment.read(moof, mdat, originTicks));
      } catch (RuntimeException e) {
        throw new IOException(changed(), e);
      }
    }
    return true;
  }

  /** Returns the next frame; throws if there is none. */
  public Sample next() throws IOException {
    if (!hasNext()) {
      throw new IOException(changed());
    }
    return samples.remove();
  }

  private @Nullable ByteBuffer readBox(String type) throws IOException {
    long left = file.size() - position;
    if (left < Fragment.BOX_HEADER_BYTES) {
      return null;
    }
    ByteBuffer header = Boxes.read(file, position, Fragment.BOX_HEADER_BYTES);
    int size = header.getInt(0);
    if (!Boxes.typeAt(header, 0).equals(type)
        || size < header.limit()
        || size > Math.min(left, MAX_BOX_BYTES)) {
      return null;
    }
    position += size;
    return Boxes.read(file, position - size, size);
  }

  private String changed() {
    return path + " has changed since it was recorded";
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
