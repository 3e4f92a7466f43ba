package dev.saccade.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/** Tells a text's Unicode form from its start. A legacy code page passes for UTF-8. */
public final class Encodings {
  /** How many bytes {@link #detect} looks at. */
  public static final int TELLING_BYTES = 4;

  public static final char BYTE_ORDER_MARK = 0xFEFF;

  private Encodings() {}

  /** Without a mark, the zero bytes of a first character in ASCII tell the width and the order. */
  public static Charset detect(byte[] start) {
    if (start.length < 2) {
      return UTF_8;
    }
    boolean little = start[1] == 0 || (start[0] == (byte) 0xFF && start[1] == (byte) 0xFE);
    boolean big = start[0] == 0 || (start[0] == (byte) 0xFE && start[1] == (byte) 0xFF);
    if (little && big) {
      return UTF_32BE;
    }
    if (little) {
      return start.length >= TELLING_BYTES && start[2] == 0 && start[3] == 0 ? UTF_32LE : UTF_16LE;
    }
    return big ? UTF_16BE : UTF_8;
  }
}
