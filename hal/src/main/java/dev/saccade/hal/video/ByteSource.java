package dev.saccade.hal.video;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;

/**
 * Buffered reading for large frames. The buffer holds all that a pipe can: each read from one wakes
 * the writer, and then contends with it for the pipe's lock.
 */
final class ByteSource implements Closeable {
  private static final int BUFFER_BYTES = 1 << 20;

  private final ReadableByteChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
  private long position;

  ByteSource(ReadableByteChannel channel) {
    this.channel = channel;
  }

  /** How many bytes were consumed. */
  long position() {
    return position;
  }

  /** The next byte, or -1 at the end. */
  int read() throws IOException {
    if (!fill()) {
      return -1;
    }
    position++;
    return buffer.get() & 0xff;
  }

  /** False when the input ended first. */
  boolean readFully(byte[] target, int offset, int length) throws IOException {
    int done = 0;
    while (done < length && fill()) {
      int count = Math.min(length - done, buffer.remaining());
      buffer.get(target, offset + done, count);
      done += count;
    }
    position += done;
    return done == length;
  }

  /** False when the input ended first. */
  boolean skip(int length) throws IOException {
    int done = 0;
    while (done < length && fill()) {
      int count = Math.min(length - done, buffer.remaining());
      buffer.position(buffer.position() + count);
      done += count;
    }
    position += done;
    return done == length;
  }

  private boolean fill() throws IOException {
    while (!buffer.hasRemaining()) {
      int count = channel.read(buffer.clear());
      buffer.flip();
      if (count < 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
