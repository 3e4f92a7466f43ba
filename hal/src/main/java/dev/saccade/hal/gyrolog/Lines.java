package dev.saccade.hal.gyrolog;

import dev.saccade.config.InputException;
import dev.saccade.internal.Encodings;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The lines of a text file of any length, in any Unicode form and with any line ending. */
final class Lines implements Closeable {
  private static final int MAX_LINE_CHARS = 16_384;
  private static final char DOS_END_OF_FILE = 0x1a;

  private final Path file;
  private final Reader reader;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private int number;
  private boolean afterReturn;
  private boolean ended;

  Lines(Path file) throws IOException {
    if (!Files.isReadable(file) || Files.isDirectory(file)) {
      throw new InputException(file + " is not a file that can be read: check the path");
    }
    this.file = file;
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(Encodings.TELLING_BYTES);
    byte[] start = in.readNBytes(Encodings.TELLING_BYTES);
    in.reset();
    // A legacy code page's few letters outside ASCII become U+FFFD.
    reader = new InputStreamReader(in, Encodings.detect(start));
  }

  /** The next line, or null at the end. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    while (position < limit || fill()) {
      char next = buffer[position++];
      boolean secondHalf = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (next == '\r' || next == '\n') {
        if (!secondHalf) {
          number++;
          return line.toString();
        }
      } else if (next != Encodings.BYTE_ORDER_MARK && next != DOS_END_OF_FILE && next != 0) {
        if (line.append(next).length() > MAX_LINE_CHARS) {
          throw error(
              number + 1,
              "it is over " + MAX_LINE_CHARS + " characters long; save the file as CSV");
        }
      }
    }
    if (line.isEmpty()) {
      return null;
    }
    ended = true;
    number++;
    return line.toString();
  }

  /** Whether the last line came with no line ending, as in a file that was cut. */
  boolean ended() {
    return ended;
  }

  /** The last line's number, from 1. */
  int number() {
    return number;
  }

  InputException error(int lineNumber, String problem) {
    return new InputException(file + ", line " + lineNumber + ": " + problem);
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    return limit > 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
