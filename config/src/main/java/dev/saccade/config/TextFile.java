package dev.saccade.config;

import dev.saccade.internal.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with
 * any line ends. The result has no mark, and its lines end in {@code \n}.
 */
public final class TextFile {
  private static final char REPLACEMENT = 0xFFFD;

  private TextFile() {}

  /** Reads a file of at most {@code maxBytes}, or throws an {@link InputException}. */
  public static String read(Path file, int maxBytes) {
    return decode(bytes(file, maxBytes), file.toString());
  }

  /**
   * Like {@link #read}, but bytes of a legacy code page become U+FFFD. For formats in which all
   * that matters is ASCII, such as a table of numbers with a degree sign in its header.
   */
  public static String readLenient(Path file, int maxBytes) {
    byte[] bytes = bytes(file, maxBytes);
    return normalise(new String(bytes, Encodings.detect(bytes)), file.toString());
  }

  /** Decodes bytes from elsewhere; errors call them {@code name}. */
  public static String decode(byte[] bytes, String name) {
    Charset charset = Encodings.detect(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    if (charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError()) {
      long line = normalise(text.flip().toString() + REPLACEMENT, name).lines().count();
      throw new InputException(
          name + " line " + line + ": not valid " + charset + "; save the file as UTF-8");
    }
    return normalise(text.flip().toString(), name);
  }

  private static byte[] bytes(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new InputException(
            file + " is past the limit of " + maxBytes + " bytes; check that it is the right file");
      }
      return bytes;
    } catch (IOException e) {
      throw InputException.cannotRead(file, e);
    }
  }

  private static String normalise(String text, String name) {
    if (text.indexOf('\0') >= 0) {
      throw new InputException(name + " is not a text file; save it as plain UTF-8 text");
    }
    int start = 0;
    while (start < text.length() && text.charAt(start) == Encodings.BYTE_ORDER_MARK) {
      start++;
    }
    return text.substring(start).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
  }
}
