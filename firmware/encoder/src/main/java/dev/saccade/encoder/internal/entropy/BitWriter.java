package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.kernel.Bytes;
import java.util.Arrays;

/** The payload of one NAL unit, written with the highest bit first. */
public final class BitWriter {
  private byte[] bytes = new byte[1 << 12];
  private int length;
  private long pending;
  private int pendingBits;

  public void reset() {
    length = 0;
    pendingBits = 0;
  }

  /** Makes room ahead, so that no single write has to check for it. */
  public void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }

  /** Writes up to 32 bits; the value must have no others set. */
  void bits(int count, int value) {
    pending = pending << count | (value & 0xFFFFFFFFL);
    pendingBits += count;
    while (pendingBits >= 8) {
      pendingBits -= 8;
      bytes[length++] = (byte) (pending >> pendingBits);
    }
  }

  /** Writes 32 bits at a byte boundary. */
  void word(int value) {
    Bytes.put4(bytes, length, Integer.reverseBytes(value));
    length += 4;
  }

  void flag(boolean value) {
    bits(1, value ? 1 : 0);
  }

  /** ue(v). */
  void unsigned(int value) {
    int digits = 32 - Integer.numberOfLeadingZeros(value + 1);
    bits(digits - 1, 0);
    bits(digits, value + 1);
  }

  /** se(v). */
  void signed(int value) {
    unsigned(value > 0 ? 2 * value - 1 : -2 * value);
  }

  /** Fills the current byte with copies of one bit. */
  void align(int bit) {
    int count = -pendingBits & 7;
    bits(count, bit * ((1 << count) - 1));
  }

  /** rbsp_trailing_bits. */
  void finish() {
    flag(true);
    align(0);
  }

  /** Adds one to the bytes written so far, for the arithmetic coder's carry. */
  void carry() {
    int at = length - 1;
    while (++bytes[at] == 0) {
      at--;
    }
  }

  byte[] bytes() {
    return bytes;
  }

  int length() {
    return length;
  }
}
