package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BLOCK;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.CELL;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.EIGHTHS;

import dev.saccade.picture.internal.Plane;
import java.util.List;

/** How the past differs from the present, once each block has been followed to where it was. */
final class Change {
  /** As {@link DenoiseKernels#subtract} writes them. */
  final byte[] samples;

  private final List<Plane> planes;
  private final Plane luma;
  private final BlockSearch search;
  private final int columns;
  private final int rows;

  /** Each block's vector, with a border: this frame's up to the block at hand, then the last's. */
  private final int[] vectorsX;

  private final int[] vectorsY;

  Change(List<Plane> planes, int bytes) {
    this.planes = planes;
    samples = new byte[bytes];
    luma = planes.getFirst();
    search = new BlockSearch(luma);
    columns = Math.ceilDiv(luma.width(), BLOCK);
    rows = Math.ceilDiv(luma.height(), BLOCK);
    vectorsX = new int[(columns + 2) * (rows + 2)];
    vectorsY = new int[vectorsX.length];
  }

  void find(DenoiseKernels kernels, byte[] now, byte[] past, int doubt) {
    search.beginFrame(kernels, now, past, doubt);
    // The last block of a row or a column overlaps the one before.
    for (int row = 0; row < rows; row++) {
      int y = Math.min(row * BLOCK, luma.height() - BLOCK);
      for (int column = 0; column < columns; column++) {
        int x = Math.min(column * BLOCK, luma.width() - BLOCK);
        follow(x, y, (row + 1) * (columns + 2) + column + 1);
        for (int cell = 0; cell < 4; cell++) {
          subtract(kernels, now, past, luma, x + cell % 2 * CELL, y + cell / 2 * CELL, 0);
        }
        subtract(kernels, now, past, planes.get(1), x / 2, y / 2, 1);
        subtract(kernels, now, past, planes.get(2), x / 2, y / 2, 1);
      }
    }
  }

  private void follow(int x, int y, int block) {
    search.begin(x, y);
    search.guess(vectorsX[block], vectorsY[block]);
    search.guess(vectorsX[block - 1], vectorsY[block - 1]);
    search.guess(vectorsX[block - columns - 2], vectorsY[block - columns - 2]);
    search.guess(vectorsX[block + columns + 3], vectorsY[block + columns + 3]);
    search.finish();
    vectorsX[block] = search.vectorX;
    vectorsY[block] = search.vectorY;
  }

  private void subtract(
      DenoiseKernels kernels, byte[] now, byte[] past, Plane plane, int x, int y, int halvings) {
    int eighthsX = search.vectorX >> halvings;
    int eighthsY = search.vectorY >> halvings;
    int from = plane.at(x + Math.floorDiv(eighthsX, EIGHTHS), y + Math.floorDiv(eighthsY, EIGHTHS));
    kernels.subtract(
        now,
        plane.at(x, y),
        past,
        from,
        plane.width(),
        Math.floorMod(eighthsX, EIGHTHS),
        Math.floorMod(eighthsY, EIGHTHS),
        samples);
  }
}
