package dev.saccade.ota.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What an update would do on one device.
 *
 * @param lines each key that would change, as {@code key: old -> new}, then any remarks. Secrets
 *     are masked
 */
public record Preview(List<String> lines) {
  static Preview of(Stack now, Candidate candidate) {
    Map<String, String> before = now.layers().shownValues();
    Map<String, String> after = candidate.stack().layers().shownValues();
    List<String> lines = new ArrayList<>();
    for (String key : now.settings().changedKeys(candidate.stack().settings())) {
      lines.add(key + ": " + shown(before, key) + " -> " + shown(after, key));
    }
    candidate
        .change()
        .update()
        .trustedKeys()
        .filter(_ -> candidate.keysIgnored().isEmpty())
        .ifPresent(
            keys -> lines.add("trusted keys -> " + String.join(", ", Keys.fingerprints(keys))));
    if (!candidate.note().isEmpty()) {
      lines.add(candidate.note());
    }
    return new Preview(List.copyOf(lines));
  }

  private static String shown(Map<String, String> values, String key) {
    String value = values.getOrDefault(key, "");
    return value.isEmpty() ? "unset" : value;
  }
}
