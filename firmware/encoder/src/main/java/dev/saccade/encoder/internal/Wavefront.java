package dev.saccade.encoder.internal;

import dev.saccade.encoder.internal.analysis.RowAnalysis;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Tally;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.rate.BlockQps;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Codes a slice's rows on all threads. A thread analyses a band of rows, each a macroblock behind
 * the one above, so every macroblock sees the same neighbours on any number of threads. When it has
 * to wait for the band above, it works for the {@link Finisher}.
 */
final class Wavefront {
  /** Ints from one counter to the next: a cache line each. */
  private static final int SPACING = 16;

  /** Within a band, neighbouring rows find each other's results in the same core's cache. */
  private static final int TALLEST_BAND = 4;

  /** With fewer bands for each thread, too much of a picture is its start and its end. */
  private static final int LEAST_BANDS = 4;

  /** The rows of a band take turns after so many macroblocks. */
  private static final int RUN = 6;

  /** Of the slice that was coded last. */
  final Tally tally = new Tally();

  private final Slice slice;
  private final Crew crew;
  private final Finisher finisher;

  /** By thread, and by row in its band. */
  private final RowAnalysis[][] analyses;

  private final AtomicIntegerArray progress;

  /** The first row of each band, and then the end. */
  private final int[] bandStarts;

  private final Crew.Job job = this::codeBand;
  private BitCosts costs;

  Wavefront(Slice slice, BlockQps qps, Crew crew, Finisher finisher, BitCosts costs) {
    this.slice = slice;
    this.crew = crew;
    this.finisher = finisher;
    this.costs = costs;
    byte[][] lines = IntraBorder.newLines(slice.geometry);
    analyses = new RowAnalysis[crew.size()][bandHeight(slice.geometry, crew.size())];
    for (RowAnalysis[] band : analyses) {
      Arrays.setAll(band, i -> new RowAnalysis(slice, qps, lines, costs));
    }
    bandStarts = new int[slice.geometry.rows() + 1];
    progress = new AtomicIntegerArray(slice.geometry.rows() * SPACING);
  }

  static int bandHeight(Geometry geometry, int threads) {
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
    finisher.start();
    crew.run(job, layOutBands());
    finisher.finish();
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

  private void codeBand(int thread, int band) {
    int first = bandStarts[band];
    int height = bandStarts[band + 1] - first;
    for (int i = 0; i < height; i++) {
      slice.source.load(first + i, slice.kernels.interpolation());
      if (slice.type != Slice.I) {
        slice.picture.copyRow(slice.reference(0, 0).picture, first + i);
      }
      analyses[thread][i].startRow(first + i, finisher.levelsFor(thread, first + i), costs);
    }
    analyse(thread, band, height);
    finisher.accept(first + height);
  }

  private void analyse(int thread, int band, int height) {
    int columns = slice.geometry.columns();
    int counter = band * SPACING;
    int doneAbove = band == 0 ? columns : 0;
    for (int front = 0; front - (height - 1) < columns; front += RUN) {
      int needed = Math.min(front + RUN + 1, columns);
      if (doneAbove < needed) {
        doneAbove = awaitAbove(thread, counter - SPACING, needed);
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

  private int awaitAbove(int thread, int counter, int needed) {
    boolean worked = true;
    while (worked && progress.getAcquire(counter) < needed) {
      worked = finisher.work();
    }
    int ample = Math.min(needed + RUN, slice.geometry.columns());
    return crew.await(thread, progress, counter, needed, ample);
  }
}
