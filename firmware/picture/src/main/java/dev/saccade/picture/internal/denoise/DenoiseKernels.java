package dev.saccade.picture.internal.denoise;

import dev.saccade.picture.internal.Twins;
import java.util.Random;

/** The denoiser's loops over samples. The pictures in one call have the same layout. */
interface DenoiseKernels {
  /** The side of a block that is searched for, and of a cell that is filtered as one. */
  int BLOCK = 16;

  int CELL = 8;
  int CELL_SAMPLES = CELL * CELL;

  /** Places between samples are in eighths, and weights in 64ths. */
  int EIGHTHS = 8;

  int WEIGHT_BITS = 6;
  int FULL_WEIGHT = 1 << WEIGHT_BITS;

  /** A difference counts up to this far, so that a cell's squares add up in 16-bit lanes. */
  int LARGEST_DIFFERENCE = 63;

  /** Where {@link #split} leaves each band of a cell. */
  int COARSE_CHANGE = 0;

  int FINE_CHANGE = CELL_SAMPLES;
  int DETAIL = 2 * CELL_SAMPLES;
  int BANDS_LENGTH = 3 * CELL_SAMPLES;

  Twins<DenoiseKernels> TWINS =
      new Twins<>(new ScalarDenoise(), () -> new VectorDenoise(), DenoiseKernels::drill);

  /** The sum of absolute differences between two blocks. */
  int sad(byte[] now, int at, byte[] past, int pastAt, int stride);

  /**
   * Writes a cell of the past, taken between samples, less that of the present, and plus {@link
   * #LARGEST_DIFFERENCE}. It reads one more column and one more row of the past.
   */
  void subtract(
      byte[] now,
      int at,
      byte[] past,
      int pastAt,
      int stride,
      int eighthsX,
      int eighthsY,
      byte[] change);

  /**
   * Writes the means of three runs, the middle one counted twice. A run has at least 16 samples.
   */
  void smooth(byte[] source, int before, int middle, int after, byte[] target, int to, int count);

  /** Parts a cell's change into coarse and fine, and takes the detail of the present. */
  void split(
      byte[] now,
      byte[] softNow,
      byte[] change,
      byte[] softChange,
      int at,
      int stride,
      short[] bands);

  /** The sum of one band's squares. */
  int energy(short[] bands, int band);

  /**
   * Moves a cell toward the past, each band of its change by a weight, into {@code kept}. The same
   * with its detail lessened by {@code cut} goes into {@code shown}.
   */
  void blend(
      byte[] now,
      int at,
      int stride,
      short[] bands,
      int coarse,
      int fine,
      int cut,
      byte[] kept,
      byte[] shown);

  private static void drill(DenoiseKernels kernels) {
    int stride = 2 * BLOCK;
    byte[] picture = new byte[stride * stride];
    new Random(1).nextBytes(picture);
    byte[] out = new byte[picture.length];
    short[] bands = new short[BANDS_LENGTH];
    for (int i = 0; i < stride; i++) {
      int at = kernels.sad(picture, 0, picture, i, stride) & 1;
      kernels.subtract(picture, at, picture, i, stride, i % EIGHTHS, i / EIGHTHS, out);
      kernels.smooth(picture, 0, 1, 2, out, at, BLOCK + 2 * i);
      kernels.split(picture, out, picture, out, at, stride, bands);
      kernels.blend(picture, at, stride, bands, kernels.energy(bands, DETAIL) & 1, i, i, out, out);
    }
  }
}
