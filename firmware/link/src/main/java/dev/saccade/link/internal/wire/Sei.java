package dev.saccade.link.internal.wire;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An SEI NAL unit that holds one message of unregistered user data (H.264 7.3.2.3 and D.1.7), with
 * a four-byte start code.
 *
 * @param start where the start code begins
 * @param end the index after the unit's last byte
 * @param body what follows the UUID
 */
record Sei(int start, int end, ByteBuffer body) {
  private static final int NAL_SEI = 6;
  private static final int USER_DATA_UNREGISTERED = 5;
  private static final byte[] PREFIX = {0, 0, 0, 1, NAL_SEI, USER_DATA_UNREGISTERED};
  private static final int UUID_BYTES = 16;
  private static final int STOP_BIT = 0x80;
  private static final int EMULATION_PREVENTION = 3;
  private static final int MORE = 0xFF;

  /** The UUID must hold no zero byte. */
  static byte[] write(byte[] uuid, ByteBuffer body) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(PREFIX);
    int size = UUID_BYTES + body.remaining();
    for (; size >= MORE; size -= MORE) {
      out.write(MORE);
    }
    out.write(size);
    out.writeBytes(uuid);
    int zeros = 0;
    while (body.hasRemaining()) {
      int value = body.get() & 0xFF;
      if (zeros == 2 && value <= EMULATION_PREVENTION) {
        out.write(EMULATION_PREVENTION);
        zeros = 0;
      }
      out.write(value);
      zeros = value == 0 ? zeros + 1 : 0;
    }
    out.write(STOP_BIT);
    return out.toByteArray();
  }

  /** The unit with this UUID that starts exactly at {@code start}, if it is there and whole. */
  static @Nullable Sei read(byte[] uuid, byte[] data, int start) {
    if (!holds(data, start, PREFIX)) {
      return null;
    }
    int at = start + PREFIX.length;
    long size = 0;
    for (int digit = MORE; digit == MORE && at < data.length; size += digit) {
      digit = data[at++] & 0xFF;
    }
    if (size < UUID_BYTES || size > data.length - at || !holds(data, at, uuid)) {
      return null;
    }
    at += UUID_BYTES;
    ByteBuffer body = ByteBuffer.allocate((int) size - UUID_BYTES);
    for (int zeros = 0; body.hasRemaining() && at < data.length; at++) {
      boolean inserted = zeros == 2 && data[at] == EMULATION_PREVENTION;
      if (!inserted) {
        body.put(data[at]);
      }
      zeros = data[at] == 0 ? zeros + 1 : 0;
    }
    boolean whole = at < data.length && data[at] == (byte) STOP_BIT;
    return whole ? new Sei(start, at + 1, body.flip()) : null;
  }

  private static boolean holds(byte[] data, int at, byte[] wanted) {
    int end = at + wanted.length;
    return end <= data.length && Arrays.equals(data, at, end, wanted, 0, wanted.length);
  }
}
