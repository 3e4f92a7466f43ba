package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Words;

/** What happens to the luma between the lens and the frame: a change of light, and noise. */
final class SensorResponse {
  private static final int NOISE_STARTS = 1 << 15;
  private static final int LIMITED_BLACK = 16;

  private final VideoFormat format;
  private final SimSettings settings;
  private final byte[] noise;
  private final byte[] relit = new byte[256];

  SensorResponse(VideoFormat format, SimSettings settings) {
    this.format = format;
    this.settings = settings;
    noise = new byte[NOISE_STARTS + format.width()];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (byte) Math.round(settings.noise() * Noise.normal(settings.seed(), i));
    }
    int black = format.fullRange() ? 0 : LIMITED_BLACK;
    for (int level = 0; level < relit.length; level++) {
      long lit = black + Math.round((level - black) * settings.lightGain());
      relit[level] = (byte) Math.clamp(lit, 0, 255);
    }
  }

  void apply(byte[] luma, long frameIndex, double seconds) {
    int width = format.width();
    if (settings.lightStepS().isPresent() && seconds >= settings.lightStepS().get()) {
      for (int i = 0, end = width * format.height(); i < end; i++) {
        luma[i] = relit[luma[i] & 0xff];
      }
    }
    for (int row = 0; settings.noise() > 0 && row < format.height(); row++) {
      long draw = Noise.bits(settings.seed() + frameIndex + 1, row);
      addNoise(luma, row * width, (int) draw & (NOISE_STARTS - 1), width);
    }
  }

  private void addNoise(byte[] luma, int at, int from, int count) {
    int x = 0;
    for (; x + 8 <= count; x += 8) {
      Words.put(
          luma, at + x, Lanes.addClipped(Words.get(luma, at + x), Words.get(noise, from + x)));
    }
    for (; x < count; x++) {
      luma[at + x] = (byte) Math.clamp((long) (luma[at + x] & 0xff) + noise[from + x], 0, 255);
    }
  }
}
