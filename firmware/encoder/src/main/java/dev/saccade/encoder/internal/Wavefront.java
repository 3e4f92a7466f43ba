package dev.saccade.encoder.internal;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.analysis.RowAnalysis;
import dev.saccade.encoder.internal.deblock.Deblocker;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.SliceWriter;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Tally;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.rate.BlockQps;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Codes a slice's rows on all threads. A thread analyses a band of rows, each two macroblocks
 * behind the one above, then writes the band and deblocks it, each in its turn. So those two serial
 * stages overlap the other threads' analysis, and every macroblock sees the same neighbours on any
 * number of threads.
 */
final class Wavefront {
  /** Ints from one counter to the next: a cache line each. */
  private static final int SPACING = 16;

  /** Within a band, neighbouring rows find each other's results in the same core's cache. */
  private static final int TALLEST_BAND = 6;

  /** With fewer bands for each thread, too much of a picture is its start and its end. */
  private static final int LEAST_BANDS = 4;

  /** The rows of a band take turns after so many macroblocks. */
  private static final int RUN = 12;

  private static final int WRITTEN = 0;
  private static final int FILTERED = SPACING;
  private static final int FIRST_BAND = 2 * SPACING;

  /** Of the slice that was coded last. */
  final Tally tally = new Tally();

  private final Slice slice;
  private final Crew crew;
  private final SliceWriter writer;

  /** By thread, and by row in its band. */
  private final RowAnalysis[][] analyses;

  private final Deblocker deblocker;
  private final AtomicIntegerArray progress;

  /** The first row of each band, and then the end. */
  private final int[] bandStarts;

  private final Crew.Job job = this::codeBand;
  private BitCosts costs;

  private boolean unfiltered;

  Wavefront(Slice slice, BlockQps qps, Crew crew, SliceWriter writer, BitCosts costs) {
    this.slice = slice;
    this.crew = crew;
    this.writer = writer;
    this.costs = costs;
    byte[][] lines = IntraBorder.newLines(slice.geometry);
    analyses = new RowAnalysis[crew.size()][bandHeight(slice.geometry, crew.size())];
    for (RowAnalysis[] band : analyses) {
      Arrays.setAll(band, i -> new RowAnalysis(slice, qps, lines, costs));
    }
    bandStarts = new int[slice.geometry.rows() + 1];
    deblocker = new Deblocker(slice);
    progress = new AtomicIntegerArray(FIRST_BAND + slice.geometry.rows() * SPACING);
  }

  private static int bandHeight(Geometry geometry, int threads) {
    return threads == 1
        ? 1
        : Math.clamp(geometry.rows() / (LEAST_BANDS * threads), 1, TALLEST_BAND);
  }

  /** The most rows that are being analysed at once. */
  static int rowsUnderWay(Geometry geometry, int threads) {
    return threads * bandHeight(geometry, threads);
  }

  /** Codes the slice's data, and returns the comparisons that its searches made. */
  long code(BitCosts bitCosts) {
    costs = bitCosts;
    for (int i = 0; i < progress.length(); i += SPACING) {
      progress.setPlain(i, 0);
    }
    writer.start();
    crew.run(job, layOutBands());
    writer.finish();
    unfiltered = !slice.isReference && slice.tools.has(Tool.DEBLOCK);
    long units = 0;
    tally.clear();
    for (RowAnalysis[] band : analyses) {
      for (RowAnalysis analysis : band) {
        units += analysis.takeSearchUnits();
        tally.take(analysis.tally);
      }
    }
    return units;
  }

  /** Bands get lower toward the end, so that the threads finish together. Returns their number. */
  private int layOutBands() {
    int threads = crew.employed();
    int tallest = threads == 1 ? 1 : analyses[0].length;
    int bands = 0;
    for (int left = slice.geometry.rows(); left > 0; bands++) {
      left -= Math.clamp(left / (2 * threads), 1, tallest);
      bandStarts[bands + 1] = slice.geometry.rows() - left;
    }
    return bands;
  }

  /** A picture that nothing refers to is only deblocked if someone asks to see it. */
  void finishFiltering() {
    for (int row = 0; unfiltered && row < slice.geometry.rows(); row++) {
      deblocker.filterRow(row);
    }
    unfiltered = false;
  }

  private void codeBand(int thread, int band) {
    int first = bandStarts[band];
    int height = bandStarts[band + 1] - first;
    for (int i = 0; i < height; i++) {
      slice.source.load(first + i, slice.kernels.interpolation());
      if (slice.type != Slice.I) {
        slice.picture.copyRow(slice.reference(0, 0).picture, first + i);
      }
      analyses[thread][i].startRow(first + i, costs);
    }
    analyse(thread, band, height);
    crew.await(thread, progress, WRITTEN, first, first);
    for (int i = 0; i < height; i++) {
      writer.writeRow(first + i, analyses[thread][i].levels);
    }
    crew.raise(progress, WRITTEN, first + height);
    for (int i = 0; i < height && slice.isReference; i++) {
      filter(thread, first + i);
    }
  }

  private void analyse(int thread, int band, int height) {
    int columns = slice.geometry.columns();
    int counter = FIRST_BAND + band * SPACING;
    int doneAbove = band == 0 ? columns : 0;
    for (int front = 0; front - (height - 1) < columns; front += RUN) {
      int needed = Math.min(front + RUN + 1, columns);
      if (doneAbove < needed) {
        int ample = Math.min(needed + RUN, columns);
        doneAbove = crew.await(thread, progress, counter - SPACING, needed, ample);
      }
      int end = 0;
      for (int i = 0; i < height; i++) {
        end = Math.min(front + RUN - i, columns);
        for (int column = Math.max(front - i, 0); column < end; column++) {
          analyses[thread][i].code(column);
        }
      }
      crew.raise(progress, counter, end);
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
