package dev.saccade.station.receive;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Opens files in the midst of a recording, where a failure is the disk's and not bad input. */
final class Drafts {
  private Drafts() {}

  static AtomicFile open(Path target) throws IOException {
    try {
      return AtomicFile.create(target);
    } catch (InputException | UncheckedIOException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }
}
