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
 * order, on whichever thread has nothing better to do.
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

  /** The levels of the rows that are not written yet, of which {@link #places} are in use. */
  private final Levels[][] ring;

  private int places = 1;
  private boolean unfiltered;

  Finisher(Slice slice, Crew crew, SliceWriter writer, int mostUnwritten) {
    this.slice = slice;
    this.crew = crew;
    this.writer = writer;
    deblocker = new Deblocker(slice);
    ring = new Levels[mostUnwritten][slice.geometry.columns()];
    for (Levels[] row : ring) {
      Arrays.setAll(row, i -> new Levels());
    }
  }

  void start() {
    for (int i = 0; i < rows.length(); i++) {
      rows.setPlain(i, 0);
    }
    places = crew.employed() == 1 ? 1 : ring.length;
    writer.start();
  }

  /** Where a row's levels go, once the row that had the place is written. */
  Levels[] levelsFor(int thread, int row) {
    for (int written; (written = rows.getAcquire(WRITTEN)) <= row - places; ) {
      if (!write()) {
        crew.await(thread, rows, WRITTEN, written + 1, written + 1);
      }
    }
    return ring[row % places];
  }

  /**
   * Takes all rows before {@code end}, and works until at most so many are left for idle moments.
   */
  void accept(int end, int mostLeft) {
    rows.accumulateAndGet(ANALYSED, end, Math::max);
    boolean worked = true;
    while (worked && end - rows.getAcquire(slice.isReference ? FILTERED : WRITTEN) > mostLeft) {
      worked = filter() || write();
    }
  }

  /** Does one row of one stage, and returns false if neither has any to give. */
  boolean work() {
    return write() || filter();
  }

  /** When the other threads have stopped. */
  void finish() {
    accept(slice.geometry.rows(), 0);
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
      writer.writeRow(row, ring[row % places]);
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
