package dev.saccade.hal;

/** Time that never steps: for frames, gyro samples and every timer. Its zero means nothing. */
@FunctionalInterface
public interface MonotonicClock {
  /** CLOCK_MONOTONIC on Linux, which camera drivers also use for their timestamps. */
  MonotonicClock SYSTEM = System::nanoTime;

  long nanos();
}
