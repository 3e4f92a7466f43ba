package dev.saccade.runtime;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The pictures of a camera or an encoder that has closed. They lie in the old generation, which the
 * JVM would sooner grow than collect, so they are collected before a successor makes its own.
 */
final class Leftovers {
  private final AtomicBoolean present = new AtomicBoolean();

  void add() {
    present.set(true);
  }

  /** A stage that fails to open leaves nothing, so retrying it costs no further pause. */
  void release(Hardware hardware) {
    if (present.getAndSet(false)) {
      hardware.collectGarbage();
    }
  }
}
