package dev.saccade.runtime.file;

import dev.saccade.config.InputException;
import dev.saccade.runtime.file.EncodeJob.Product;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An encode's outputs. No file is replaced until all are complete. */
final class OutputFiles implements Closeable {
  private final Map<Product, OutputStream> streams = new EnumMap<>(Product.class);
  private final List<NamedDraft> drafts = new ArrayList<>();

  /** Refuses outputs that would overwrite one of the {@code inputs}, or each other. */
  OutputFiles(Map<Product, Path> outputs, List<Path> inputs) throws IOException {
    List<Path> taken = new ArrayList<>();
    try {
      for (Map.Entry<Product, Path> output : outputs.entrySet()) {
        Path file = output.getValue();
        if (!file.equals(EncodeJob.STANDARD_STREAM) && isAmong(file, inputs)) {
          throw new InputException(file + " is part of the input: name another output");
        }
        if (isAmong(file, taken)) {
          throw new InputException(file + " is named for two outputs: give each its own");
        }
        taken.add(file);
        streams.put(output.getKey(), open(file));
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private OutputStream open(Path file) {
    if (file.equals(EncodeJob.STANDARD_STREAM)) {
      // System.out would swallow a broken pipe, and the encode would run on for nobody.
      return new FileOutputStream(FileDescriptor.out);
    }
    drafts.add(new NamedDraft(file));
    return drafts.getLast();
  }

  private static boolean isAmong(Path file, List<Path> others) throws IOException {
    for (Path other : others) {
      boolean same = file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
      if (Files.exists(file) && Files.exists(other)) {
        same = Files.isRegularFile(file) && Files.isSameFile(file, other);
      }
      if (same) {
        return true;
      }
    }
    return false;
  }

  boolean has(Product product) {
    return streams.containsKey(product);
  }

  OutputStream stream(Product product) {
    return Objects.requireNonNull(streams.get(product));
  }

  void commit() throws IOException {
    // A full disk shows in a flush, and must show before the first file is replaced.
    for (OutputStream stream : streams.values()) {
      stream.flush();
    }
    for (NamedDraft draft : drafts) {
      draft.commit();
    }
  }

  @Override
  public void close() throws IOException {
    for (NamedDraft draft : drafts) {
      draft.discardUnlessCommitted();
    }
  }
}
