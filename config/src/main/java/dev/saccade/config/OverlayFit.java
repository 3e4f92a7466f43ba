package dev.saccade.config;

import dev.saccade.config.Layer.Entry;
import dev.saccade.config.internal.LeftOut;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Finds as much of some overlays as is valid together with the local settings. */
final class OverlayFit {
  /** Kept first in a clash: the way to the broker, then what hides parts of the picture. */
  private static final List<String> VITAL = List.of("mqtt.", "picture.masks");

  private final List<Entry> entries;
  private final Consumer<List<Entry>> check;
  private final Set<String> kept = new HashSet<>();
  private final Map<String, String> refusals = new HashMap<>();

  private OverlayFit(List<Entry> entries, Consumer<List<Entry>> check) {
    this.entries = entries;
    this.check = check;
  }

  /** The entries that are left. {@code check} throws an {@link InputException} on a clash. */
  static List<Entry> of(
      List<Entry> entries, Consumer<List<Entry>> check, Consumer<LeftOut> report) {
    Map<String, Entry> winners = new LinkedHashMap<>();
    entries.forEach(entry -> winners.put(entry.setting().name(), entry));
    OverlayFit fit = new OverlayFit(entries, check);
    fit.keepMost(
        winners.keySet().stream().sorted(Comparator.comparingInt(OverlayFit::rank)).toList());
    winners.forEach((key, entry) -> {
      if (!fit.kept.contains(key)) {
        report.accept(new LeftOut(entry.source(), key, fit.refusals.getOrDefault(key, "")));
      }
    });
    return fit.entriesOf(fit.kept);
  }

  private static int rank(String key) {
    return (int) VITAL.stream().takeWhile(prefix -> !key.startsWith(prefix)).count();
  }

  // Some keys are valid only together, such as a width and a height, so a table is tried whole.
  private void keepMost(List<String> keys) {
    List<String> waiting = new ArrayList<>(keys);
    while (!waiting.isEmpty() && !tryToKeep(waiting)) {
      for (String key : waiting) {
        String table = key.substring(0, key.indexOf('.') + 1);
        if (!kept.contains(key)
            && !tryToKeep(waiting.stream().filter(other -> other.startsWith(table)).toList())) {
          tryToKeep(List.of(key));
        }
      }
      if (!waiting.removeAll(kept)) {
        return;
      }
    }
  }

  private boolean tryToKeep(List<String> keys) {
    Set<String> wanted = new HashSet<>(kept);
    wanted.addAll(keys);
    try {
      check.accept(entriesOf(wanted));
      kept.addAll(keys);
      return true;
    } catch (InputException e) {
      if (keys.size() == 1) {
        refusals.put(keys.getFirst(), Messages.reason(e));
      }
      return false;
    }
  }

  private List<Entry> entriesOf(Set<String> keys) {
    return entries.stream().filter(entry -> keys.contains(entry.setting().name())).toList();
  }
}
