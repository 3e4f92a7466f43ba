package dev.saccade.runtime;

import static dev.saccade.encoder.Encoder.FULL_EFFORT;

import java.time.Duration;

/**
 * Chooses the encoder's effort: lower when frames run late or the board is hot, and higher again
 * afterwards. It starts at the lowest, since the first frames run before the JIT has compiled the
 * encoder. The encoder's thread reports frames, and the control thread the heat.
 */
final class Governor {
  /** Load is the share of the time between frames that coding one takes. */
  private static final double HIGH_LOAD = 0.85;

  private static final double LOW_LOAD = 0.6;

  /** The load is a moving mean over about this many frames; a new effort gets as long to show. */
  private static final int SETTLING_FRAMES = 8;

  /** One long frame, such as a key frame or a collection, must not lower the effort alone. */
  private static final double HEAVIEST_FRAME = 2;

  private static final long SHORTEST_CALM = Duration.ofSeconds(2).toNanos();
  private static final long LONGEST_CALM = Duration.ofMinutes(2).toNanos();

  /** A board takes seconds to answer a change of load. */
  private static final long HEAT_STEP = Duration.ofSeconds(10).toNanos();

  private static final double COOLING_DEGREES = 5;

  private int loadEffort;

  /**
   * Until the effort has been full or has been lowered, it rises as soon as the load has settled.
   */
  private boolean starting = true;

  private double load;
  private int framesAtEffort;
  private long calmSince;
  private long calmNeeded = SHORTEST_CALM;
  private boolean justRaised;

  private int heatEffort = FULL_EFFORT;
  private long heatStepped;

  Governor(long now) {
    calmSince = now;
    heatStepped = now - HEAT_STEP;
  }

  /** Counts a frame that took {@code busyNanos} of the {@code periodNanos} that it had. */
  synchronized void onFrame(long now, long busyNanos, long periodNanos) {
    double frameLoad = Math.min((double) busyNanos / periodNanos, HEAVIEST_FRAME);
    load += (frameLoad - load) / SETTLING_FRAMES;
    framesAtEffort = Math.min(framesAtEffort + 1, SETTLING_FRAMES);
    if (load > LOW_LOAD) {
      calmSince = now;
    }
    if (framesAtEffort < SETTLING_FRAMES) {
      return;
    }
    if (load > HIGH_LOAD && effort() > 0) {
      // A higher effort that did not hold is tried half as often, so that quality does not pulse.
      calmNeeded = justRaised ? Math.min(2 * calmNeeded, LONGEST_CALM) : calmNeeded;
      justRaised = false;
      starting = false;
      change(effort() - 1, now);
    } else if (starting && load <= LOW_LOAD) {
      change(loadEffort + 1, now);
      starting = loadEffort < FULL_EFFORT;
    } else if (now - calmSince >= calmNeeded) {
      calmNeeded = justRaised ? SHORTEST_CALM : calmNeeded;
      justRaised = loadEffort < FULL_EFFORT;
      change(Math.min(loadEffort + 1, FULL_EFFORT), now);
    }
  }

  private void change(int effort, long now) {
    if (effort != loadEffort) {
      framesAtEffort = 0;
    }
    loadEffort = effort;
    calmSince = now;
  }

  /** Takes the board's state; {@code degreesOver} is NaN where it has no thermometer. */
  synchronized void onHeat(long now, double degreesOver, boolean throttled) {
    if (now - heatStepped < HEAT_STEP) {
      return;
    }
    boolean hot = throttled || degreesOver >= 0;
    boolean cool = !hot && (Double.isNaN(degreesOver) || degreesOver <= -COOLING_DEGREES);
    if (hot && heatEffort > 0) {
      heatEffort = Math.max((starting ? heatEffort : effort()) - 1, 0);
      heatStepped = now;
    } else if (cool && heatEffort < FULL_EFFORT) {
      heatEffort++;
      heatStepped = now;
    }
  }

  synchronized int effort() {
    return Math.min(loadEffort, heatEffort);
  }

  /** True on the way up from the start, while nothing holds the effort down. */
  synchronized boolean isClimbing() {
    return starting && load <= LOW_LOAD && heatEffort == FULL_EFFORT;
  }

  /** True when heat, more than lateness, holds the effort down. */
  synchronized boolean isHot() {
    return heatEffort < FULL_EFFORT && heatEffort <= loadEffort;
  }
}
