package dev.saccade.motion.internal.tamper;

import dev.saccade.encoder.Picture;
import dev.saccade.hal.Gyro;
import dev.saccade.motion.internal.tamper.Tamper.Kind;
import java.util.function.Consumer;

/** Watches the gyro and the picture, and holds an alarm after what they show. For one thread. */
public final class TamperWatch implements Gyro.Sink {
  private static final long HOLD_NANOS = 30_000_000_000L;

  /** Nothing is known of a longer pause in the samples, or of a longer time off the scale. */
  private static final long MAX_UNKNOWN_NANOS = 200_000_000;

  private final boolean fixed;
  private final Consumer<Tamper> listener;
  private final TurnWatch turns = new TurnWatch();
  private final KnockWatch knocks = new KnockWatch();
  private final CoverWatch cover = new CoverWatch();
  private final double[] rates = new double[3];
  private long lastSample = Long.MIN_VALUE / 2;
  private long lastOnScale = Long.MIN_VALUE / 2;
  private long now;
  private long heldUntil = Long.MIN_VALUE;

  /** A camera that is not {@code fixed} is meant to be moved, and can only be covered. */
  public TamperWatch(boolean fixed, Consumer<Tamper> listener) {
    this.fixed = fixed;
    this.listener = listener;
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    long step = timestamp - lastSample;
    boolean saturated = (flags & Gyro.SATURATED) != 0;
    boolean broken = step <= 0 || timestamp - lastOnScale > MAX_UNKNOWN_NANOS;
    lastSample = timestamp;
    lastOnScale = saturated ? lastOnScale : timestamp;
    if (!fixed || broken) {
      turns.forget();
      knocks.forget();
      return;
    }
    rates[0] = (double) x / Gyro.UNITS_PER_RADIAN;
    rates[1] = (double) y / Gyro.UNITS_PER_RADIAN;
    rates[2] = (double) z / Gyro.UNITS_PER_RADIAN;
    if (saturated) {
      turns.forget();
    } else if (turns.add(rates, step * 1e-9)) {
      raise(new Tamper(Kind.TURNED, Math.toDegrees(turns.angle())));
    }
    if (knocks.add(rates, step * 1e-9) && !turns.hasLeft(knocks.secondsSinceBlow())) {
      raise(new Tamper(Kind.KNOCKED, 0));
    }
  }

  /** Takes each picture, after the masks. */
  public void see(Picture picture, long timestamp) {
    now = timestamp;
    if (cover.changes(picture, timestamp)) {
      listener.accept(new Tamper(cover.covered() ? Kind.COVERED : Kind.UNCOVERED, 0));
    }
  }

  private void raise(Tamper tamper) {
    heldUntil = now + HOLD_NANOS;
    listener.accept(tamper);
  }

  /** True while the camera is covered, and for a while after a knock or a turn. */
  public boolean alarmed() {
    return cover.covered() || now < heldUntil;
  }
}
