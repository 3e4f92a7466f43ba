package dev.saccade.station.mp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes nested boxes, and fills in their sizes. */
final class Boxes {
  private final ByteBuffer bytes;

  Boxes(int capacity) {
    bytes = ByteBuffer.allocate(capacity);
  }

  void box(String type, Runnable content) {
    int start = bytes.position();
    u32(0).text(type);
    content.run();
    bytes.putInt(start, bytes.position() - start);
  }

  void fullBox(String type, int version, int flags, Runnable content) {
    box(
        type,
        () -> {
          u32(version << 24 | flags);
          content.run();
        });
  }

  Boxes u8(int value) {
    bytes.put((byte) value);
    return this;
  }

  Boxes u16(int value) {
    bytes.putShort((short) value);
    return this;
  }

  Boxes u32(int value) {
    bytes.putInt(value);
    return this;
  }

  Boxes u64(long value) {
    bytes.putLong(value);
    return this;
  }

  Boxes zeros(int count) {
    bytes.position(bytes.position() + count);
    return this;
  }

  Boxes text(String ascii) {
    bytes.put(ascii.getBytes(US_ASCII));
    return this;
  }

  Boxes raw(ByteBuffer content) {
    bytes.put(content.duplicate());
    return this;
  }

  byte[] toArray() {
    return bytes.hasRemaining() ? Arrays.copyOf(bytes.array(), bytes.position()) : bytes.array();
  }
}
