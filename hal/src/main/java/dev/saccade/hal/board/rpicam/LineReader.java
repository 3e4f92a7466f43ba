package dev.saccade.hal.board.rpicam;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Reads lines into one reused buffer, since dozens come with every frame. */
final class LineReader {
  /** The rest of a longer line is dropped. */
  private static final int MAX_LINE = 512;

  private final InputStream in;
  private final byte[] chunk = new byte[4096];
  private final byte[] line = new byte[MAX_LINE];
  private int position;
  private int limit;
  private int length;

  LineReader(InputStream in) {
    this.in = in;
  }

  /** Moves to the next whole line; false at the end of the stream. */
  boolean next() throws IOException {
    length = 0;
    while (true) {
      while (position < limit) {
        byte b = chunk[position++];
        if (b == '\n') {
          return true;
        }
        if (length < MAX_LINE) {
          line[length++] = b;
        }
      }
      position = 0;
      limit = in.read(chunk);
      if (limit < 0) {
        return false;
      }
    }
  }

  boolean isBlank() {
    return length == 0;
  }

  boolean startsWith(String prefix) {
    return matchesAt(0, prefix);
  }

  boolean contains(String text) {
    for (int at = 0; at < length; at++) {
      if (matchesAt(at, text)) {
        return true;
      }
    }
    return false;
  }

  /** The whole number after the first {@code mark}; 0 if there is none. */
  long numberAfter(char mark) {
    int at = 0;
    while (at < length && line[at] != mark) {
      at++;
    }
    long number = 0;
    for (at++; at < length && line[at] >= '0' && line[at] <= '9'; at++) {
      number = number * 10 + (line[at] - '0');
    }
    return number;
  }

  String text() {
    return new String(line, 0, length, StandardCharsets.UTF_8);
  }

  private boolean matchesAt(int start, String text) {
    if (start + text.length() > length) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (line[start + i] != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
