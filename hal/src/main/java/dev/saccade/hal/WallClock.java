package dev.saccade.hal;

/** The date and time, for people. NTP may step it either way, so it never times anything. */
@FunctionalInterface
public interface WallClock {
  WallClock SYSTEM = System::currentTimeMillis;

  /** Milliseconds since 1970. */
  long epochMillis();
}
