package dev.saccade.runtime;

import dev.saccade.hal.Led;

/** Shows the device's state on the LED: steady, a slow blink or a fast one. */
final class StatusLight implements AutoCloseable {
  private static final long NO_BROKER_HALF_PERIOD_NANOS = 1_000_000_000;
  private static final long FAULT_HALF_PERIOD_NANOS = 125_000_000;

  private final Led led;
  private boolean lit;

  StatusLight(Led led) {
    this.led = led;
  }

  void show(long now, boolean healthy, boolean connected) {
    long halfPeriod = healthy ? NO_BROKER_HALF_PERIOD_NANOS : FAULT_HALF_PERIOD_NANOS;
    boolean on = (healthy && connected) || Math.floorDiv(now, halfPeriod) % 2 == 0;
    if (on != lit) {
      lit = on;
      led.set(on);
    }
  }

  @Override
  public void close() {
    led.set(false);
    led.close();
  }
}
