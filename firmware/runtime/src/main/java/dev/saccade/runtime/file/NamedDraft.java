package dev.saccade.runtime.file;

import dev.saccade.config.AtomicFile;
import dev.saccade.internal.WriteFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** The draft of one output, which says which file a full disk has stopped. */
final class NamedDraft extends OutputStream {
  private final Path file;
  private final AtomicFile draft;

  NamedDraft(Path file) {
    this.file = file;
    draft = AtomicFile.create(file);
  }

  @Override
  public void write(int value) throws WriteFailure {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws WriteFailure {
    try {
      draft.stream().write(bytes, offset, length);
    } catch (IOException e) {
      throw new WriteFailure(file, e);
    }
  }

  @Override
  public void flush() throws WriteFailure {
    try {
      draft.stream().flush();
    } catch (IOException e) {
      throw new WriteFailure(file, e);
    }
  }

  void commit() throws WriteFailure {
    try {
      draft.commit();
    } catch (IOException e) {
      throw new WriteFailure(file, e);
    }
  }

  void discardUnlessCommitted() throws IOException {
    draft.close();
  }
}
