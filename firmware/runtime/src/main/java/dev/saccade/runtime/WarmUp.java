package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.VideoFormat;
import dev.saccade.runtime.file.EncoderConfigs;
import dev.saccade.runtime.internal.path.Rehearsal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Gets the picture's path compiled in the background: first the kernels, and then the code that
 * calls them, on made-up frames. Cold code is too slow for a large picture, and would drop a second
 * of it.
 */
final class WarmUp {
  /** Up to this many pixels a second, even cold code keeps up. */
  private static final long EASY_RATE = 320 * 240 * 30;

  /** On a board that is busy or has no optimising compiler, video matters more. */
  private static final Duration LONGEST_HOLD = Duration.ofSeconds(8);

  private final long started = System.nanoTime();
  private final FutureTask<String> kernels;
  private final Thread thread;
  private volatile boolean wanted;

  /**
   * Starts at once. The settings give the preset, the tools and the kernels. A camera that already
   * runs needs no rehearsal.
   */
  WarmUp(Settings settings, boolean rehearses) {
    wanted = rehearses;
    kernels = new FutureTask<>(() -> Encoder.warmUp(EncoderConfigs.kernels(settings)));
    Thread trial = Thread.ofPlatform().name("saccade-warm-up").daemon().start(kernels);
    thread =
        Thread.ofPlatform()
            .name("saccade-rehearsal")
            .daemon()
            .start(() -> rehearse(trial, settings));
  }

  /** On some machines a kernel never wins, and its callers must not stay cold for that. */
  private void rehearse(Thread trial, Settings settings) {
    try {
      trial.join(LONGEST_HOLD.dividedBy(2));
      Rehearsal.play(settings, () -> wanted);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  static boolean isNeededFor(VideoFormat format) {
    long pixels = (long) format.width() * format.height();
    return pixels * Duration.ofSeconds(1).toNanos() / format.frameNanos() > EASY_RATE;
  }

  boolean isWorthWaitingFor() {
    return thread.isAlive() && System.nanoTime() - started < LONGEST_HOLD.toNanos();
  }

  /** Real frames do the rest. */
  void makeWay() {
    wanted = false;
  }

  /** The encoder's choice of kernels, in words; empty while they warm up. */
  Optional<String> kernels() {
    return kernels.state() == Future.State.SUCCESS
        ? Optional.of(kernels.resultNow())
        : Optional.empty();
  }
}
