package dev.saccade.picture.internal.denoise;

/** The kernels in plain Java. */
final class ScalarDenoise implements DenoiseKernels {
  @Override
  public int sad(byte[] now, int at, byte[] past, int pastAt, int stride) {
    int sum = 0;
    for (int row = 0; row < BLOCK * stride; row += stride) {
      for (int x = 0; x < BLOCK; x++) {
        sum += Math.abs((now[at + row + x] & 0xff) - (past[pastAt + row + x] & 0xff));
      }
    }
    return sum;
  }

  @Override
  public void subtract(
      byte[] now,
      int at,
      byte[] past,
      int pastAt,
      int stride,
      int eighthsX,
      int eighthsY,
      byte[] change) {
    for (int y = 0; y < CELL; y++) {
      for (int x = 0; x < CELL; x++) {
        int above = between(past, pastAt + y * stride + x, eighthsX);
        int below = between(past, pastAt + (y + 1) * stride + x, eighthsX);
        int sample = weighed(above * (EIGHTHS - eighthsY) + below * eighthsY);
        int difference = sample - (now[at + y * stride + x] & 0xff);
        change[at + y * stride + x] = (byte) (limit(difference) + LARGEST_DIFFERENCE);
      }
    }
  }

  private static int between(byte[] picture, int at, int eighths) {
    return (picture[at] & 0xff) * (EIGHTHS - eighths) + (picture[at + 1] & 0xff) * eighths;
  }

  @Override
  public void smooth(
      byte[] source, int before, int middle, int after, byte[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      // One mean rounds down and the other up, so that neither darkens nor brightens.
      int sides = ((source[before + i] & 0xff) + (source[after + i] & 0xff)) >> 1;
      target[to + i] = (byte) ((sides + (source[middle + i] & 0xff) + 1) >> 1);
    }
  }

  @Override
  public void split(
      byte[] now,
      byte[] softNow,
      byte[] change,
      byte[] softChange,
      int at,
      int stride,
      short[] bands) {
    for (int i = 0; i < CELL_SAMPLES; i++) {
      int place = at + i / CELL * stride + i % CELL;
      int soft = softChange[place] & 0xff;
      bands[COARSE_CHANGE + i] = (short) limit(soft - LARGEST_DIFFERENCE);
      bands[FINE_CHANGE + i] = (short) limit((change[place] & 0xff) - soft);
      bands[DETAIL + i] = (short) limit((now[place] & 0xff) - (softNow[place] & 0xff));
    }
  }

  @Override
  public int energy(short[] bands, int band) {
    int sum = 0;
    for (int i = band; i < band + CELL_SAMPLES; i++) {
      sum += bands[i] * bands[i];
    }
    return sum;
  }

  @Override
  public void blend(
      byte[] now,
      int at,
      int stride,
      short[] bands,
      int coarse,
      int fine,
      int cut,
      byte[] kept,
      byte[] shown) {
    for (int i = 0; i < CELL_SAMPLES; i++) {
      int place = at + i / CELL * stride + i % CELL;
      int fineStep = fine * bands[FINE_CHANGE + i];
      int step = coarse * bands[COARSE_CHANGE + i] + fineStep;
      int detail = bands[DETAIL + i] + weighed(fineStep);
      int sample = now[place] & 0xff;
      kept[place] = clip(sample + weighed(step));
      shown[place] = clip(sample + weighed(step - cut * detail));
    }
  }

  private static int weighed(int product) {
    return (product + FULL_WEIGHT / 2) >> WEIGHT_BITS;
  }

  private static int limit(int difference) {
    return Math.max(-LARGEST_DIFFERENCE, Math.min(difference, LARGEST_DIFFERENCE));
  }

  private static byte clip(int sample) {
    return (byte) Math.max(0, Math.min(sample, 255));
  }
}
