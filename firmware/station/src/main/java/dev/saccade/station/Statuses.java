package dev.saccade.station;

import java.util.Set;

/** The words on a device's {@code status} topic, to which anyone may have published others. */
public final class Statuses {
  private static final Set<String> KNOWN = Set.of("online", "offline", "stopped");

  private Statuses() {}

  public static boolean isKnown(String word) {
    return KNOWN.contains(word);
  }
}
