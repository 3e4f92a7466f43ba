package dev.saccade.station.internal.recording;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Reads several files, each in rising order of a key, as one in which each key stands once. */
final class Merger<T> implements Closeable {
  record Keyed<T>(long key, T value) {}

  interface Source<T> {
    /** Null at the end. */
    @Nullable Keyed<T> next() throws IOException;
  }

  private record Head<T>(Keyed<T> item, Source<T> source) {}

  private final List<Closeable> files = new ArrayList<>();
  private final PriorityQueue<Head<T>> heads =
      new PriorityQueue<>(Comparator.comparingLong(head -> head.item().key()));

  /** Adds a source, and takes over the file that it reads. */
  void add(Closeable file, Source<T> source) throws IOException {
    files.add(file);
    advance(source);
  }

  /** Null at the end. */
  @Nullable Keyed<T> next() throws IOException {
    if (heads.isEmpty()) {
      return null;
    }
    Keyed<T> item = heads.element().item();
    while (!heads.isEmpty() && heads.element().item().key() <= item.key()) {
      advance(heads.remove().source());
    }
    return item;
  }

  private void advance(Source<T> source) throws IOException {
    Keyed<T> item = source.next();
    if (item != null) {
      heads.add(new Head<>(item, source));
    }
  }

  @Override
  public void close() throws IOException {
    for (Closeable file : files) {
      file.close();
    }
  }
}
