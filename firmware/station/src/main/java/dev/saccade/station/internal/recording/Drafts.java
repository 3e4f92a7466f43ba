package dev.saccade.station.internal.recording;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Writes files in the midst of a recording, where a failure is the disk's and not bad input. */
public final class Drafts {
  private Drafts() {}

  static AtomicFile open(Path target) throws IOException {
    try {
      return AtomicFile.create(target);
    } catch (InputException | UncheckedIOException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }

  /** Adds to a file all of these bytes, or none. */
  public static void append(Path target, byte[] bytes) throws IOException {
    try (FileChannel file = FileChannel.open(target, APPEND, CREATE)) {
      long before = file.size();
      try {
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
          file.write(rest);
        }
      } catch (IOException e) {
        file.truncate(before);
        throw e;
      }
    }
  }
}
