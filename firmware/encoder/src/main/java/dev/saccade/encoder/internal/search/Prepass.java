package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.kernel.Kernels;
import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.SourcePicture;
import java.util.Arrays;

/**
 * The low-resolution pre-pass of US 10,187,655: each source picture is halved and searched against
 * the halved source before it, in cells of two by two macroblocks. It needs no reconstruction, and
 * its rows need nothing from each other, so all threads share it ahead of the main pass.
 */
public final class Prepass {
  private static final int CELL = 16;
  private static final int MARGIN = 32;
  private static final int MOST_MOVES = 12;
  private static final int BIAS = 4;

  /** Under this SAD a cell is not searched further; over the other, wide steps are tried. */
  private static final int STILL_SAD = 192;

  /** A hint stands unless it leaves more sixteenths than this of the last picture's mean. */
  private static final int HINT_TOLERANCE = 24;

  private static final int LOST_FACTOR = 2;
  private static final int[] DIAMOND = {1, 0, -1, 0, 0, 1, 0, -1};

  /** A cut is a picture this much harder to predict than the last, and nearly as hard as intra. */
  private static final int CUT_JUMP = 3;

  private final Geometry geometry;
  private final int columns;
  private final int stride;
  private final Row[] rows;
  private final int[] travel;
  private byte[] current;
  private byte[] previous;
  private int[] vectors;
  private int[] lastVectors;
  private int pictures;
  private int lastInter;

  public Prepass(Geometry geometry) {
    this.geometry = geometry;
    columns = (geometry.columns() + 1) / 2;
    rows = new Row[(geometry.rows() + 1) / 2];
    Arrays.setAll(rows, Row::new);
    stride = columns * CELL + 2 * MARGIN;
    current = new byte[stride * (rows.length * CELL + 2 * MARGIN)];
    previous = new byte[current.length];
    vectors = new int[columns * rows.length];
    lastVectors = new int[vectors.length];
    travel = new int[vectors.length];
  }

  /** Each is two rows of macroblocks. */
  public int rows() {
    return rows.length;
  }

  /**
   * Halves and searches one row of cells.
   *
   * @param hints x and y for each macroblock, or an empty array; with them, a search runs only
   *     where they fail
   */
  public void run(int row, SourcePicture source, int[] hints, Kernels kernels) {
    downscale(row, source, kernels);
    rows[row].search(source, hints, kernels);
  }

  /** Ends a picture: sets its complexities, and returns whether the scene was cut before it. */
  public boolean finish(SourcePicture source) {
    long inter = 0;
    long intra = 0;

    for (Row row : rows) {
      inter += row.interSum;
      intra += row.intraSum;
    }
    source.intraComplexity = (int) (intra / vectors.length) + 1;
    source.interComplexity = (int) (inter / vectors.length) + 1;

    boolean cut =
        pictures > 1
            && source.interComplexity > CUT_JUMP * lastInter + STILL_SAD
            && 4 * source.interComplexity > 3 * source.intraComplexity;
    lastInter = source.interComplexity;
    pictures = Math.min(pictures + 1, 2);
    byte[] plane = previous;
    previous = current;
    current = plane;
    int[] field = lastVectors;
    lastVectors = vectors;
    vectors = field;
    return cut;
  }

  /** The last picture's comparisons, in {@link BlockMatcher#UNITS_PER_POINT}. */
  public long units() {
    long points = 0;
    for (Row row : rows) {
      points += row.points;
    }
    return points * BlockMatcher.UNITS_PER_POINT;
  }

  private int at(int x, int y) {
    return (MARGIN + y) * stride + MARGIN + x;
  }

  private void downscale(int row, SourcePicture source, Kernels kernels) {
    for (int half = 2 * row; half < 2 * row + 2; half++) {
      int from = Math.min(half, geometry.rows() - 1);
      source.load(from, kernels.interpolation());
      for (int column = 0; column < geometry.columns(); column++) {
        int tile = source.tileAt(column, from);
        kernels
            .interpolation()
            .downscale(source.tiles, tile, current, at(column * 8, half * 8), stride);
      }
    }
    for (int y = row * CELL; y < (row + 1) * CELL; y++) {
      int start = at(0, y);
      int end = start + geometry.columns() * 8;
      Arrays.fill(current, start - MARGIN, start, current[start]);
      Arrays.fill(current, end, start - MARGIN + stride, current[end - 1]);
    }
    int last = rows.length * CELL - 1;
    for (int i = 1; i <= MARGIN; i++) {
      if (row == 0) {
        System.arraycopy(current, at(-MARGIN, 0), current, at(-MARGIN, -i), stride);
      }
      if (row == rows.length - 1) {
        System.arraycopy(current, at(-MARGIN, last), current, at(-MARGIN, last + i), stride);
      }
    }
  }

  /** One row's search. Its vectors are in low-resolution pixels. */
  private final class Row {
    private final int row;
    private final byte[] block = new byte[CELL * Tile.STRIDE];
    private long interSum;
    private long intraSum;
    private int points;

    private int origin;
    private int left;
    private int best;
    private int bestCost;

    Row(int row) {
      this.row = row;
    }

    void search(SourcePicture source, int[] hints, Kernels kernels) {
      interSum = 0;
      intraSum = 0;
      points = 0;

      best = Mv.ZERO;
      for (int column = 0; column < columns; column++) {
        origin = at(column * CELL, row * CELL);
        kernels.interpolation().copy(current, origin, stride, block, 0, CELL);
        // How far the cell is from its own middle line stands in for the cost of intra.
        int intra = kernels.metrics().sad16(block, 0, block, CELL / 2 * Tile.STRIDE, 0, CELL);
        left = best;
        bestCost = BlockMatcher.REJECTED;
        int first = 2 * row * geometry.columns() + 2 * column;
        if (hints.length > 0) {
          tryPlace(
              column,
              (hints[2 * first] + 4) >> 3,
              (hints[2 * first + 1] + 4) >> 3,
              kernels.metrics());
        }
        if (pictures > 0 && bestCost > STILL_SAD + lastInter * HINT_TOLERANCE / 16) {
          searchCell(column, kernels.metrics());
        }
        intraSum += intra;
        interSum += Math.min(bestCost, intra);
        vectors[row * columns + column] = best;

        spread(source.travel, column, first);
      }
    }

    private void spread(int[] coarse, int column, int first) {
      int across = 2 * column + 1 < geometry.columns() ? 1 : 0;
      int down = 2 * row + 1 < geometry.rows() ? geometry.columns() : 0;
      int cell = row * columns + column;
      int vector = Mv.minus(travel[cell], Mv.of(-8 * Mv.x(best), -8 * Mv.y(best)));
      travel[cell] = vector;
      coarse[first] = vector;
      coarse[first + across] = vector;
      coarse[first + down] = vector;
      coarse[first + down + across] = vector;
    }

    private void searchCell(int column, Metrics metrics) {
      tryPlace(column, Mv.x(left), Mv.y(left), metrics);
      if (bestCost < STILL_SAD) {
        return;
      }
      int last = lastVectors[row * columns + column];
      if (last != left) {
        tryPlace(column, Mv.x(last), Mv.y(last), metrics);
      }
      if (last != Mv.ZERO && left != Mv.ZERO) {
        tryPlace(column, 0, 0, metrics);
      }
      int size = bestCost > LOST_FACTOR * lastInter + STILL_SAD ? 8 : 1;
      for (int moves = 0; size > 0 && moves < MOST_MOVES; moves++) {
        int centre = best;
        for (int i = 0; i < DIAMOND.length; i += 2) {
          tryPlace(
              column,
              Mv.x(centre) + size * DIAMOND[i],
              Mv.y(centre) + size * DIAMOND[i + 1],
              metrics);
        }
        size >>= best == centre ? 1 : 0;
      }
    }

    private void tryPlace(int column, int wantedX, int wantedY, Metrics metrics) {
      int x = Math.clamp(wantedX, -MARGIN - column * CELL, MARGIN + (columns - 1 - column) * CELL);
      int y = Math.clamp(wantedY, -MARGIN - row * CELL, MARGIN + (rows.length - 1 - row) * CELL);
      int distance = Math.min(8, Math.abs(x - Mv.x(left)) + Math.abs(y - Mv.y(left)));
      int cost =
          metrics.sad16(block, 0, previous, origin + y * stride + x, stride, CELL)
              + BIAS * distance;
      points++;
      if (cost < bestCost) {
        bestCost = cost;
        best = Mv.of(x, y);
      }
    }
  }
}
