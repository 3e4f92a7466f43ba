package dev.saccade.encoder.internal;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.deblock.Deblocker;
import dev.saccade.encoder.internal.entropy.SliceWriter;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Slice;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Writes analysed rows and then deblocks them. Each of the two stages takes one row at a time, in
 * order: on the thread that has just analysed it, unless another has nothing better to do.
 */
final class Finisher {
  /**
   * Counts of rows, a cache line apart. A stage is free when it has begun no more than it has done.
   */
  private static final int ANALYSED = 0;

  private static final int WRITTEN = 16;
  private static final int FILTERED = 32;
  private static final int BEGUN = 1;

  private final Slice slice;
  private final Crew crew;
  private final SliceWriter writer;
  private final Deblocker deblocker;
  private final AtomicIntegerArray rows = new AtomicIntegerArray(FILTERED + BEGUN + 1);

  private final LevelRows[] roomByThread;

  /** By row, until it is written. */
  private final Levels[][] levels;

  private boolean unfiltered;

  Finisher(Slice slice, Crew crew, SliceWriter writer, int unwrittenPerThread) {
    this.slice = slice;
    this.crew = crew;
    this.writer = writer;
    deblocker = new Deblocker(slice);
    roomByThread = new LevelRows[crew.size()];
    Arrays.setAll(roomByThread, i -> new LevelRows(unwrittenPerThread, slice.geometry.columns()));
    levels = new Levels[slice.geometry.rows()][0];
  }

  void start() {
    for (int i = 0; i < rows.length(); i++) {
      rows.setPlain(i, 0);
    }
    for (LevelRows room : roomByThread) {
      room.clear();
    }
    writer.start();
  }

  /** Where a row's levels go, once the thread has room. */
  Levels[] levelsFor(int thread, int row) {
    while (true) {
      int written = rows.getAcquire(WRITTEN);
      Levels[] place = roomByThread[thread].take(row, written);
      if (place != null) {
        levels[row] = place;
        return place;
      }
      if (!write()) {
        crew.await(thread, rows, WRITTEN, written + 1, written + 1);
      }
    }
  }

  /** Takes all rows before {@code end}, and finishes them unless another thread is in the way. */
  void accept(int end) {
    rows.accumulateAndGet(ANALYSED, end, Math::max);
    boolean worked = true;
    while (worked && rows.getAcquire(slice.isReference ? FILTERED : WRITTEN) < end) {
      worked = filter() || write();
    }
  }

  /** Does one row of one stage, and returns false if neither has any to give. */
  boolean work() {
    return write() || filter();
  }

  /** When the other threads have stopped. */
  void finish() {
    accept(slice.geometry.rows());
    writer.finish();
    unfiltered = !slice.isReference && slice.tools.has(Tool.DEBLOCK);
  }

  /** A picture that nothing refers to is only deblocked if someone asks to see it. */
  void finishFiltering() {
    for (int row = 0; unfiltered && row < slice.geometry.rows(); row++) {
      deblocker.filterRow(row);
    }
    unfiltered = false;
  }

  /** The next row of a stage, or -1 if that is busy or has caught up with the stage before. */
  private int claim(int stage, int before) {
    int row = rows.getAcquire(stage);
    return row < rows.getAcquire(before) && rows.compareAndSet(stage + BEGUN, row, row + 1)
        ? row
        : -1;
  }

  private boolean write() {
    int row = claim(WRITTEN, ANALYSED);
    if (row >= 0) {
      writer.writeRow(row, levels[row]);
      crew.raise(rows, WRITTEN, row + 1);
    }
    return row >= 0;
  }

  private boolean filter() {
    int row = slice.isReference ? claim(FILTERED, WRITTEN) : -1;
    if (row < 0) {
      return false;
    }
    if (slice.tools.has(Tool.DEBLOCK)) {
      deblocker.filterRow(row);
    }
    rows.setRelease(FILTERED, row + 1);
    if (row > 0) {
      slice.picture.extendRow(row - 1);
    }
    if (row == slice.geometry.rows() - 1) {
      slice.picture.extendRow(row);
    }
    return true;
  }
}
