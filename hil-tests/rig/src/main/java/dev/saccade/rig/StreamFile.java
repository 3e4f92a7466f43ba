package dev.saccade.rig;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The delivered video on disk, without the SEI, whose times and ids differ from run to run. */
final class StreamFile implements Closeable {
  private static final int NAL_SEI = 6;
  private static final int START_CODE_BYTES = 3;

  private final MessageDigest digest;
  private final OutputStream out;

  StreamFile(Path file) throws IOException {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
    out = new DigestOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), digest);
  }

  /** Adds an access unit. */
  synchronized void append(byte[] unit) throws IOException {
    int start = 0;
    int header = nextHeader(unit, 0);
    while (header < unit.length) {
      int next = nextHeader(unit, header);
      int end = next == unit.length ? next : next - START_CODE_BYTES;
      // The zero of a four-byte start code goes with the unit that it starts.
      end -= end < unit.length && unit[end - 1] == 0 ? 1 : 0;
      if ((unit[header] & 0x1f) != NAL_SEI) {
        out.write(unit, start, end - start);
      }
      start = end;
      header = next;
    }
  }

  private static int nextHeader(byte[] unit, int from) {
    for (int i = from + 2; i < unit.length - 1; i++) {
      if (unit[i] == 1 && unit[i - 1] == 0 && unit[i - 2] == 0) {
        return i + 1;
      }
    }
    return unit.length;
  }

  /** What {@code sha256sum} says of the file. Ask once, after the last unit. */
  synchronized String hash() {
    return HexFormat.of().formatHex(digest.digest());
  }

  @Override
  public synchronized void close() throws IOException {
    out.close();
  }
}
