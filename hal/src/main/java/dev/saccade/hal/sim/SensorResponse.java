package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.VideoFormat;

/** What happens to the luma between the lens and the frame: a change of light, and noise. */
final class SensorResponse {
  private static final int NOISE_STARTS = 1 << 16;
  private static final int LIMITED_BLACK = 16;

  private final VideoFormat format;
  private final SimSettings settings;
  private final byte[] noise;
  private final int[] unchanged = new int[256];
  private final int[] relit = new int[256];

  /** Indexed by a sum modulo its length, so that sums below zero land in its last quarter. */
  private final byte[] clipped = new byte[1024];

  SensorResponse(VideoFormat format, SimSettings settings) {
    this.format = format;
    this.settings = settings;
    noise = new byte[NOISE_STARTS + format.width()];
    for (int i = 0; i < noise.length; i++) {
      long level = Math.round(settings.noise() * Noise.normal(settings.seed(), i));
      noise[i] = (byte) Math.clamp(level, Byte.MIN_VALUE, Byte.MAX_VALUE);
    }
    int black = format.fullRange() ? 0 : LIMITED_BLACK;
    for (int level = 0; level < 256; level++) {
      unchanged[level] = level;
      relit[level] = Math.clamp(black + Math.round((level - black) * settings.lightGain()), 0, 255);
    }
    for (int sum = 0; sum < 768; sum++) {
      clipped[sum] = (byte) Math.min(sum, 255);
    }
  }

  void apply(byte[] luma, long frameIndex, double seconds) {
    boolean stepped = settings.lightStepS().isPresent() && seconds >= settings.lightStepS().get();
    if (!stepped && settings.noise() == 0) {
      return;
    }
    for (int row = 0; row < format.height(); row++) {
      long draw = Noise.bits(settings.seed() + frameIndex + 1, row);
      applyToRow(
          luma, row * format.width(), (int) draw & (NOISE_STARTS - 1), stepped ? relit : unchanged);
    }
  }

  private void applyToRow(byte[] luma, int start, int noiseStart, int[] light) {
    for (int x = 0, width = format.width(); x < width; x++) {
      luma[start + x] = clipped[(light[luma[start + x] & 0xff] + noise[noiseStart + x]) & 1023];
    }
  }
}
