package dev.saccade.runtime.internal.path;

import dev.saccade.runtime.internal.Fields;

/** Hears what the path notices in the picture, on the encoder's thread. No call may wait. */
public interface Notices {
  /** For {@code events}. */
  default void event(String type, Fields details) {}

  default void motion(boolean on) {}

  default void zone(String name, boolean on) {}

  default void tamper(boolean on) {}

  /** For the log, or for the terminal of an encode. */
  void warn(String line);
}
