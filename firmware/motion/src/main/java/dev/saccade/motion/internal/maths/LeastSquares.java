package dev.saccade.motion.internal.maths;

import java.util.Arrays;

/** A small, reusable, weighted linear least-squares problem. Priors keep it solvable. */
public final class LeastSquares {
  private final int size;

  /** The normal equations, with the right-hand side as the last column. */
  private final double[][] system;

  public LeastSquares(int size) {
    this.size = size;
    system = new double[size][size + 1];
  }

  public void clear() {
    for (double[] row : system) {
      Arrays.fill(row, 0);
    }
  }

  /** Asks that the terms, times the unknowns, add up to the target. */
  public void add(double[] terms, double target, double weight) {
    for (int i = 0; i < size; i++) {
      double weighted = weight * terms[i];
      for (int j = 0; j < size; j++) {
        system[i][j] += weighted * terms[j];
      }
      system[i][size] += weighted * target;
    }
  }

  /** Asks that one unknown equal the target. */
  public void addPrior(int unknown, double target, double weight) {
    system[unknown][unknown] += weight;
    system[unknown][size] += weight * target;
  }

  /** How firmly one unknown is held if the others are known; to be read before {@link #solve}. */
  public double weightOf(int unknown) {
    return system[unknown][unknown];
  }

  /** Gaussian elimination, which a positive definite system allows with no pivoting. */
  public void solve(double[] unknowns) {
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = pivot + 1; row < size; row++) {
        double factor = system[row][pivot] / system[pivot][pivot];
        for (int column = pivot; column <= size; column++) {
          system[row][column] -= factor * system[pivot][column];
        }
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      double rest = system[row][size];
      for (int column = row + 1; column < size; column++) {
        rest -= system[row][column] * unknowns[column];
      }
      unknowns[row] = rest / system[row][row];
    }
  }
}
