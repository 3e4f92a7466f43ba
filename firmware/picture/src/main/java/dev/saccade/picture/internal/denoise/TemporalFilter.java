package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BANDS_LENGTH;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.CELL;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.COARSE_CHANGE;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.DETAIL;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.FINE_CHANGE;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.FULL_WEIGHT;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Plane;
import java.util.List;

/**
 * Blends each cell with the filtered frame before. Of what differs between the two, noise explains
 * a share, and that share is taken from the past: Wiener's rule. A cell that really changed thus
 * keeps the present, and leaves no ghost. The coarse part of the change is judged apart, since it
 * holds little of the noise and most of what the eye would see.
 *
 * <p>An energy is a sum of squares over a cell.
 */
final class TemporalFilter {
  /** The past is never all: a slow change must get through. */
  private static final int MOST_WEIGHT = 55;

  /**
   * The 64ths of white noise's energy that lie in each band. The coarse one has 9; but what is
   * blurred there costs more than noise that the encoder drops anyway.
   */
  private static final int COARSE_NOISE = 6;

  private static final int FINE_NOISE = 41;

  /** A cell is taken to have at least this part of the noise's energy as real detail. */
  private static final int LEAST_DETAIL = 20;

  /** How far noise moves a block's SAD, in its deviations. */
  private static final int DOUBT = 4;

  private final List<Plane> planes;
  private final Change change;
  private final Frame shown;
  private final byte[] past;
  private final byte[] softNow;
  private final byte[] softChange;
  private final byte[] line;
  private final short[] bands = new short[BANDS_LENGTH];

  TemporalFilter(VideoFormat format) {
    planes = Plane.of(format);
    shown = new Frame(format);
    int bytes = format.frameBytes();
    change = new Change(planes, bytes);
    // A kernel reads one row and one column past a cell, though it gives them no weight there.
    past = new byte[bytes + format.width()];
    softNow = new byte[bytes];
    softChange = new byte[bytes];
    line = new byte[format.width() + 2];
  }

  void startFrom(byte[] picture) {
    System.arraycopy(picture, 0, past, 0, picture.length);
  }

  Frame apply(DenoiseKernels kernels, Frame frame, NoiseMeter noise) {
    byte[] now = frame.data();
    change.find(kernels, now, past, DOUBT * noise.deviation());
    for (int i = 0; i < planes.size(); i++) {
      Plane plane = planes.get(i);
      soften(kernels, plane, now, softNow);
      soften(kernels, plane, change.samples, softChange);
      for (int top = 0; top < plane.height(); top += CELL) {
        for (int left = 0; left < plane.width(); left += CELL) {
          int at =
              plane.at(Math.min(left, plane.width() - CELL), Math.min(top, plane.height() - CELL));
          filterCell(kernels, now, at, plane.width(), noise.energy(i));
        }
      }
    }
    shown.stamp(frame.timestamp(), frame.readoutNanos());
    return shown;
  }

  private void soften(DenoiseKernels kernels, Plane plane, byte[] source, byte[] target) {
    int width = plane.width();
    for (int y = 0; y < plane.height(); y++) {
      int above = plane.at(0, Math.max(y - 1, 0));
      int below = plane.at(0, Math.min(y + 1, plane.height() - 1));
      kernels.smooth(source, above, plane.at(0, y), below, line, 1, width);
      line[0] = line[1];
      line[width + 1] = line[width];
      kernels.smooth(line, 0, 1, 2, target, plane.at(0, y), width);
    }
  }

  private void filterCell(DenoiseKernels kernels, byte[] now, int at, int stride, int noise) {
    kernels.split(now, softNow, change.samples, softChange, at, stride, bands);
    int coarseNoise = noise * COARSE_NOISE / FULL_WEIGHT;
    int fineNoise = noise * FINE_NOISE / FULL_WEIGHT;
    int coarse = Math.min(share(coarseNoise, kernels.energy(bands, COARSE_CHANGE)), MOST_WEIGHT);
    int fine = Math.min(share(fineNoise, kernels.energy(bands, FINE_CHANGE)), MOST_WEIGHT);
    // What the past could not take out is cut from the detail, as far as there is little else in
    // it.
    int left = fineNoise * (FULL_WEIGHT - fine) / FULL_WEIGHT;
    int detail = Math.max(kernels.energy(bands, DETAIL) - fineNoise, 0) + fineNoise / LEAST_DETAIL;
    kernels.blend(
        now, at, stride, bands, coarse, fine, share(left, left + detail), past, shown.data());
  }

  private static int share(int part, int whole) {
    return part * FULL_WEIGHT / (whole + 1);
  }
}
