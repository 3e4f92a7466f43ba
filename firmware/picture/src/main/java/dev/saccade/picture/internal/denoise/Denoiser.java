package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BLOCK;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.CELL_SAMPLES;

import dev.saccade.config.PictureSettings.Denoise;
import dev.saccade.config.Settings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Plane;
import dev.saccade.picture.internal.Step;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Measures the noise, and filters it. While there is little, it leaves every frame as it is. */
public final class Denoiser implements Step {
  /** Luma variances at which it starts and stops. Below them, coding removes the noise as well. */
  private static final int START_VARIANCE = 6;

  private static final int STOP_VARIANCE = 4;

  /** The noise is measured between the first two frames of so many. */
  private static final int MEASURING_PERIOD = 6;

  private static final int SMALLEST_SIDE = 2 * BLOCK;

  private final Supplier<DenoiseKernels> twins;
  private final NoiseMeter meter;
  private final byte[] unfiltered;

  /** Made at the first noise, since it holds five pictures. */
  private @Nullable TemporalFilter filter;

  private int phase;
  private boolean filtering;

  private Denoiser(VideoFormat format, Supplier<DenoiseKernels> twins) {
    this.twins = twins;
    meter = new NoiseMeter(Plane.of(format));
    unfiltered = new byte[format.frameBytes()];
  }

  public static Optional<Step> of(VideoFormat format, Settings settings) {
    return settings.picture().denoise() == Denoise.OFF
            || Math.min(format.width(), format.height()) < SMALLEST_SIDE
        ? Optional.empty()
        : Optional.of(new Denoiser(format, DenoiseKernels.TWINS.by(settings.encoder().kernels())));
  }

  @Override
  public Frame apply(Frame frame) {
    if (phase == 0) {
      System.arraycopy(frame.data(), 0, unfiltered, 0, unfiltered.length);
    } else if (phase == 1) {
      measure(frame);
    }
    phase = (phase + 1) % MEASURING_PERIOD;
    return filtering && filter != null ? filter.apply(twins.get(), frame, meter) : frame;
  }

  private void measure(Frame frame) {
    meter.measure(twins.get(), frame.data(), unfiltered);
    boolean noisy = meter.energy(0) >= (filtering ? STOP_VARIANCE : START_VARIANCE) * CELL_SAMPLES;
    if (noisy && !filtering) {
      filter = filter == null ? new TemporalFilter(frame.format()) : filter;
      filter.startFrom(unfiltered);
    }
    filtering = noisy;
  }
}
