package dev.saccade.encoder.internal;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.analysis.RowAnalysis;
import dev.saccade.encoder.internal.deblock.Deblocker;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.SliceWriter;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Tally;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.rate.BlockQps;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Codes a slice's rows on all threads. A thread analyses its row two macroblocks behind the row
 * above, then writes it and deblocks it, each in its turn. So those two serial stages overlap the
 * other threads' analysis, and every macroblock sees the same neighbours on any number of threads.
 */
final class Wavefront {
  /** Ints from one counter to the next: a cache line each. */
  private static final int SPACING = 16;

  /** A thread that sleeps for the row above lets it gain so many more macroblocks. */
  private static final int HEAD_START = 8;

  private static final int WRITTEN = 0;
  private static final int FILTERED = SPACING;
  private static final int FIRST_ROW = 2 * SPACING;

  /** Of the slice that was coded last. */
  final Tally tally = new Tally();

  private final Slice slice;
  private final Crew crew;
  private final SliceWriter writer;
  private final RowAnalysis[] analyses;
  private final Deblocker deblocker;
  private final AtomicIntegerArray progress;
  private final Crew.Job job = this::codeRow;
  private BitCosts costs;
  private boolean unfiltered;

  Wavefront(Slice slice, BlockQps qps, Crew crew, SliceWriter writer, BitCosts costs) {
    this.slice = slice;
    this.crew = crew;
    this.writer = writer;
    this.costs = costs;
    byte[][] lines = IntraBorder.newLines(slice.geometry);
    analyses = new RowAnalysis[crew.size()];
    Arrays.setAll(analyses, i -> new RowAnalysis(slice, qps, lines, costs));
    deblocker = new Deblocker(slice);
    progress = new AtomicIntegerArray(FIRST_ROW + slice.geometry.rows() * SPACING);
  }

  /** Codes the slice's data, and returns the comparisons that its searches made. */
  long code(BitCosts bitCosts) {
    costs = bitCosts;
    for (int i = 0; i < progress.length(); i += SPACING) {
      progress.setPlain(i, 0);
    }
    writer.start();
    crew.run(job, slice.geometry.rows());
    writer.finish();
    unfiltered = !slice.isReference && slice.tools.has(Tool.DEBLOCK);
    long units = 0;
    tally.clear();
    for (RowAnalysis analysis : analyses) {
      units += analysis.takeSearchUnits();
      tally.take(analysis.tally);
    }
    return units;
  }

  /** A picture that nothing refers to is only deblocked if someone asks to see it. */
  void finishFiltering() {
    for (int row = 0; unfiltered && row < slice.geometry.rows(); row++) {
      deblocker.filterRow(row);
    }
    unfiltered = false;
  }

  private void codeRow(int thread, int row) {
    slice.source.load(row, slice.kernels.interpolation());
    if (slice.type != Slice.I) {
      slice.picture.copyRow(slice.reference(0, 0).picture, row);
    }
    analyse(thread, row);
    crew.await(thread, progress, WRITTEN, row, row);
    writer.writeRow(row, analyses[thread].levels);
    crew.raise(progress, WRITTEN, row + 1);
    if (slice.isReference) {
      filter(thread, row);
    }
  }

  private void analyse(int thread, int row) {
    RowAnalysis analysis = analyses[thread];
    int columns = slice.geometry.columns();
    int counter = FIRST_ROW + row * SPACING;
    int doneAbove = row == 0 ? columns : 0;
    analysis.startRow(row, costs);
    for (int column = 0; column < columns; column++) {
      int needed = Math.min(column + 2, columns);
      if (doneAbove < needed) {
        int ample = Math.min(needed + HEAD_START, columns);
        doneAbove = crew.await(thread, progress, counter - SPACING, needed, ample);
      }
      analysis.code(column);
      crew.raise(progress, counter, column + 1);
    }
  }

  private void filter(int thread, int row) {
    crew.await(thread, progress, FILTERED, row, row);
    if (slice.tools.has(Tool.DEBLOCK)) {
      deblocker.filterRow(row);
    }
    crew.raise(progress, FILTERED, row + 1);
    if (row > 0) {
      slice.picture.extendRow(row - 1);
    }
    if (row == slice.geometry.rows() - 1) {
      slice.picture.extendRow(row);
    }
  }
}
