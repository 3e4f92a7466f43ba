package dev.saccade.station.internal.mp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/** Writes nested boxes, and fills in their sizes. */
public final class Boxes {
  private final ByteBuffer bytes;

  public Boxes(int capacity) {
    bytes = ByteBuffer.allocate(capacity);
  }

  /** The type of the box that starts here. */
  public static String typeAt(ByteBuffer boxes, int at) {
    return US_ASCII.decode(boxes.slice(at + Integer.BYTES, Integer.BYTES)).toString();
  }

  /** Reads exactly this part of a file. */
  public static ByteBuffer read(FileChannel file, long at, int length) throws IOException {
    ByteBuffer part = ByteBuffer.allocate(length);
    while (part.hasRemaining()) {
      if (file.read(part, at + part.position()) < 0) {
        throw new EOFException("it is cut short");
      }
    }
    return part.flip();
  }

  public void box(String type, Runnable content) {
    int start = bytes.position();
    u32(0).text(type);
    content.run();
    bytes.putInt(start, bytes.position() - start);
  }

  public void fullBox(String type, int version, int flags, Runnable content) {
    box(
        type,
        () -> {
          u32(version << 24 | flags);
          content.run();
        });
  }

  public Boxes u8(int value) {
    bytes.put((byte) value);
    return this;
  }

  public Boxes u16(int value) {
    bytes.putShort((short) value);
    return this;
  }

  public Boxes u32(int value) {
    bytes.putInt(value);
    return this;
  }

  public Boxes u64(long value) {
    bytes.putLong(value);
    return this;
  }

  public Boxes zeros(int count) {
    bytes.position(bytes.position() + count);
    return this;
  }

  public Boxes text(String ascii) {
    bytes.put(ascii.getBytes(US_ASCII));
    return this;
  }

  public Boxes raw(ByteBuffer content) {
    bytes.put(content.duplicate());
    return this;
  }

  public byte[] toArray() {
    return bytes.hasRemaining() ? Arrays.copyOf(bytes.array(), bytes.position()) : bytes.array();
  }
}
