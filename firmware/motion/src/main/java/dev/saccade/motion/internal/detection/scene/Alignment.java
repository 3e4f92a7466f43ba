package dev.saccade.motion.internal.detection.scene;

import dev.saccade.motion.internal.maths.LeastSquares;
import dev.saccade.motion.internal.maths.Sample;
import java.util.Arrays;

/** Lays each thumbnail over the background, and measures the light. Objects are outvoted. */
final class Alignment {
  private static final int ACROSS = 10;
  private static final int DOWN = 7;

  /** Holds the higher terms back, so that a large object cannot bend the warp to itself. */
  private static final double[] STIFFNESS = {1e-6, 0.02, 0.02, 0.1, 0.1, 0.1, 0.2};

  private static final int STEPS = 3;
  private static final int ROUNDS = 3;

  /** The warp stands when this share of the recognised tiles lie this close to it. */
  private static final double STILL_SHARE = 0.6;

  private static final double STILL_PX = 0.12;

  /** A tile further off than this many times the median takes no part. */
  private static final double OUTLIER = 3.5;

  private static final double MIN_SPREAD_PX = 0.2;

  /** With fewer of its textured tiles recognised, the view is of something else. */
  private static final double LOST_SHARE = 0.15;

  private static final int MIN_TILES = 6;

  /** A larger shift may be beyond what one step measures. */
  private static final double SURE_PX = 0.6;

  private final Background background;
  private final Warp warp;
  private final ShiftSearch search;
  private final Tile[] tiles = new Tile[ACROSS * DOWN];
  private final Sample sample = new Sample(tiles.length);
  private final LeastSquares problem = new LeastSquares(Warp.TERMS);
  private final double[] misses = new double[tiles.length];
  private final double[] stepX = new double[Warp.TERMS];
  private final double[] stepY = new double[Warp.TERMS];
  private int textured;
  private int recognised;
  private int inPlace;
  private double doubt;

  Alignment(Raster raster, Warp warp, Background background) {
    this.background = background;
    this.warp = warp;
    int width = raster.width();
    search = new ShiftSearch(raster);
    int height = raster.height();
    Arrays.setAll(
        tiles,
        i ->
            new Tile(
                background,
                width,
                i % ACROSS * width / ACROSS,
                i / ACROSS * height / DOWN,
                (i % ACROSS + 1) * width / ACROSS,
                (i / ACROSS + 1) * height / DOWN));
  }

  /** Moves the warp on, given a guess at the jump, and leaves the result in the view. */
  void align(float[] thumbnail, int guessX, int guessY) {
    doubt = 0;
    measure(thumbnail);
    if (stands()) {
      return;
    }
    if (search.jump(warp, thumbnail, background.levels, medianGain(false), guessX, guessY)) {
      measure(thumbnail);
    }
    for (int step = 1; step <= STEPS && !stands(); step++) {
      if (step == 1) {
        seekTheRest();
      }
      if (recognised < MIN_TILES) {
        return;
      }
      double moved = refine();
      if (step == STEPS || moved < STILL_PX) {
        background.show(thumbnail, warp);
        return;
      }
      measure(thumbnail);
    }
  }

  private void seekTheRest() {
    for (Tile tile : tiles) {
      if (tile.textured
          && (!tile.recognised || Math.abs(tile.shiftX) + Math.abs(tile.shiftY) > SURE_PX)) {
        recognised -= tile.recognised ? 1 : 0;
        tile.seek();
        recognised += tile.recognised ? 1 : 0;
      }
    }
  }

  private boolean stands() {
    return textured < MIN_TILES || inPlace >= STILL_SHARE * Math.max(recognised, textured / 2.0);
  }

  /** True if the view is no longer the background's. */
  boolean lost() {
    return textured >= MIN_TILES && recognised < LOST_SHARE * textured;
  }

  /** How far a typical tile lies from the warp. */
  double doubt() {
    return doubt;
  }

  /** The doubt, and more if many tiles were not even recognised. */
  double misfit() {
    return doubt * textured / Math.max(recognised, 1);
  }

  /** How much brighter the view is than the background. */
  double gain() {
    return medianGain(recognised >= MIN_TILES);
  }

  private double medianGain(boolean recognisedOnly) {
    sample.clear();
    for (Tile tile : tiles) {
      if (tile.recognised || (!recognisedOnly && tile.gain > 0)) {
        sample.add(tile.gain);
      }
    }
    return sample.size() == 0 ? 1 : sample.median();
  }

  private void measure(float[] thumbnail) {
    background.show(thumbnail, warp);
    textured = 0;
    recognised = 0;
    inPlace = 0;
    for (Tile tile : tiles) {
      tile.measure();
      textured += tile.textured ? 1 : 0;
      if (tile.recognised) {
        recognised++;
        double off = tile.distanceFrom(0, 0);
        inPlace += off < STILL_PX ? 1 : 0;
      }
    }
  }

  /** Fits the tiles' shifts under Tukey's weights, and tells how far that moves the warp. */
  private double refine() {
    startAtMedian(stepX, true);
    startAtMedian(stepY, false);
    for (int round = 0; round < ROUNDS; round++) {
      double limit = Math.max(OUTLIER * medianMiss(), MIN_SPREAD_PX);
      fit(stepX, true, limit);
      fit(stepY, false, limit);
    }
    doubt = medianMiss();
    double moved = 0;
    for (int term = 0; term < Warp.TERMS; term++) {
      warp.alongX[term] += stepX[term];
      warp.alongY[term] += stepY[term];
      moved += (Math.abs(stepX[term]) + Math.abs(stepY[term])) / (term == 0 ? 1 : 2);
    }
    return moved;
  }

  private void startAtMedian(double[] step, boolean across) {
    sample.clear();
    for (Tile tile : tiles) {
      if (tile.recognised) {
        sample.add(across ? tile.shiftX : tile.shiftY);
      }
    }
    Arrays.fill(step, 0);
    step[0] = sample.median();
  }

  private double medianMiss() {
    sample.clear();
    for (int i = 0; i < tiles.length; i++) {
      Tile tile = tiles[i];
      if (tile.recognised) {
        double[] terms = warp.termsAt(tile.x(), tile.y());
        misses[i] = tile.distanceFrom(Warp.dot(stepX, terms), Warp.dot(stepY, terms));
        sample.add(misses[i]);
      }
    }
    return sample.median();
  }

  private void fit(double[] step, boolean across, double limit) {
    problem.clear();
    for (int i = 0; i < tiles.length; i++) {
      Tile tile = tiles[i];
      if (tile.recognised && misses[i] < limit) {
        double nearness = 1 - misses[i] * misses[i] / (limit * limit);
        problem.add(
            warp.termsAt(tile.x(), tile.y()),
            across ? tile.shiftX : tile.shiftY,
            nearness * nearness * (across ? tile.weightX : tile.weightY));
      }
    }
    double[] present = across ? warp.alongX : warp.alongY;
    for (int term = 0; term < Warp.TERMS; term++) {
      problem.addPrior(term, -present[term], STIFFNESS[term]);
    }
    problem.solve(step);
  }
}
