package dev.saccade.motion;

import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.maths.LeastSquares;
import dev.saccade.motion.internal.maths.Sample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How the background moved in one frame: the gyro's rotation, if there is one, plus a smooth
 * surface through what the measured points show beyond it. Objects are outvoted.
 */
final class CameraMotion {
  /** 1, x, y, xx, xy, yy, yyy: enough for any rotation, and for a rolling shutter's wobble. */
  private static final int TERMS = 7;

  /** Holds the higher terms near zero, so that a large object cannot bend the surface to itself. */
  private static final double[] STIFFNESS = {1e-6, 0.02, 0.02, 0.1, 0.1, 0.1, 0.2};

  /** The stiffness halves at this speed in pixels a frame: a fast camera does bend the surface. */
  private static final double SUPPLE_SPEED = 1.5;

  /** Where the fit reaches past its points, it is doubted by this share of its warp. */
  private static final double WARP_DOUBT = 0.07;

  private static final int ROUNDS = 6;
  private static final double MIN_SPREAD_PX = 0.4;

  /** A point further off than this many times the median takes no part. */
  private static final double OUTLIER = 3.5;

  /** With fewer points, the textured ones may all lie on one object. */
  private static final int MIN_POINTS = Flow.CELLS / 4;

  private final Grid grid;
  private final LeastSquares problemX = new LeastSquares(TERMS);
  private final LeastSquares problemY = new LeastSquares(TERMS);
  private final double[] surfaceX = new double[TERMS];
  private final double[] surfaceY = new double[TERMS];
  private final double[] terms = new double[TERMS];
  private final double[] misses = new double[Flow.CELLS];
  private final int[] noRotation;
  private final Sample sample;

  private int[] rotation;
  private double doubt;
  private double warpDoubt;
  private double x;
  private double y;

  CameraMotion(Grid grid) {
    this.grid = grid;
    noRotation = new int[2 * grid.blocks()];
    rotation = noRotation;
    sample = new Sample(Math.max(grid.blocks(), Flow.CELLS));
  }

  /** Fits one frame; false if nothing in it tells how the camera moved. */
  boolean fit(FrameVectors frame, Flow flow, int @Nullable [] gyroRotation) {
    rotation = gyroRotation == null ? noRotation : gyroRotation;
    Arrays.fill(surfaceX, 0);
    Arrays.fill(surfaceY, 0);
    warpDoubt = 0;
    if (flow.points() < MIN_POINTS) {
      return fitPlainScene(frame, gyroRotation != null);
    }
    surfaceX[0] = medianBeyondRotation(flow, flow.x, 0);
    surfaceY[0] = medianBeyondRotation(flow, flow.y, 1);
    for (int round = 0; round < ROUNDS; round++) {
      refit(flow, Math.max(OUTLIER * medianMiss(flow), MIN_SPREAD_PX));
    }
    doubt = medianMiss(flow);
    warpDoubt = WARP_DOUBT * warp();
    return true;
  }

  /** About how far the surface's corners are from its centre, in pixels. */
  private double warp() {
    double squares = 0;
    for (int term = 1; term < TERMS; term++) {
      squares += surfaceX[term] * surfaceX[term] + surfaceY[term] * surfaceY[term];
    }
    return Math.sqrt(squares);
  }

  /** A scene with little texture: the gyro alone, or else what most macroblocks agree on. */
  private boolean fitPlainScene(FrameVectors frame, boolean hasGyro) {
    doubt = 0;
    if (hasGyro) {
      return true;
    }
    surfaceX[0] = medianVector(frame, 0);
    surfaceY[0] = medianVector(frame, 1);
    doubt = (Math.abs(surfaceX[0]) + Math.abs(surfaceY[0])) / 4;
    return 2 * sample.size() > frame.known.length;
  }

  private double medianVector(FrameVectors frame, int component) {
    sample.clear();
    for (int block = 0; block < frame.known.length; block++) {
      if (frame.known[block]) {
        sample.add(frame.xy[2 * block + component] / 4.0);
      }
    }
    return sample.median();
  }

  private double medianBeyondRotation(Flow flow, float[] measured, int component) {
    sample.clear();
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      if (flow.has(cell)) {
        sample.add(measured[cell] - rotation[2 * flow.block[cell] + component] / 4.0);
      }
    }
    return sample.median();
  }

  private double medianMiss(Flow flow) {
    sample.clear();
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      if (flow.has(cell)) {
        moveTo(flow.block[cell]);
        misses[cell] = Math.abs(flow.x[cell] - x) + Math.abs(flow.y[cell] - y);
        sample.add(misses[cell]);
      }
    }
    return sample.median();
  }

  /** One round of least squares under Tukey's weights. */
  private void refit(Flow flow, double limit) {
    problemX.clear();
    problemY.clear();
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      if (flow.has(cell) && misses[cell] < limit) {
        int block = flow.block[cell];
        double nearness = 1 - misses[cell] * misses[cell] / (limit * limit);
        moveTo(block);
        problemX.add(terms, flow.x[cell] - rotation[2 * block] / 4.0, nearness * nearness);
        problemY.add(terms, flow.y[cell] - rotation[2 * block + 1] / 4.0, nearness * nearness);
      }
    }
    double speed = (Math.abs(surfaceX[0]) + Math.abs(surfaceY[0]) + warp()) / SUPPLE_SPEED;
    for (int term = 0; term < TERMS; term++) {
      problemX.addPrior(term, 0, STIFFNESS[term] / (1 + speed * speed));
      problemY.addPrior(term, 0, STIFFNESS[term] / (1 + speed * speed));
    }
    problemX.solve(surfaceX);
    problemY.solve(surfaceY);
  }

  /** Sets {@link #x} and {@link #y} to the background's vector at a macroblock, in pixels. */
  void moveTo(int block) {
    double across = 2.0 * grid.x(block % grid.columns()) / grid.width();
    double down = 2.0 * grid.y(block / grid.columns()) / grid.height();
    terms[0] = 1;
    terms[1] = across;
    terms[2] = down;
    terms[3] = across * across;
    terms[4] = across * down;
    terms[5] = down * down;
    terms[6] = down * down * down;
    x = rotation[2 * block] / 4.0;
    y = rotation[2 * block + 1] / 4.0;
    for (int term = 0; term < TERMS; term++) {
      x += surfaceX[term] * terms[term];
      y += surfaceY[term] * terms[term];
    }
  }

  double x() {
    return x;
  }

  double y() {
    return y;
  }

  /** How far, in pixels, a typical point of the background is from the fit. */
  double doubt() {
    return doubt;
  }

  /** The same at the last macroblock moved to: more, if no point supports the fit there. */
  double doubtHere() {
    return warpDoubt == 0 ? doubt : doubt + warpDoubt * problemX.leverage(terms);
  }
}
