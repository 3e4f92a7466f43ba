package dev.saccade.ota.internal;

import static java.util.stream.Collectors.joining;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.internal.LeftOut;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Consumer;

/**
 * The local settings with a ledger's updates over them.
 *
 * @param version the highest of those updates; 0 for none
 * @param leftOut their keys that do not fit
 */
public record Stack(SettingsLayers layers, Settings settings, long version, List<LeftOut> leftOut) {
  static Stack of(
      SettingsLayers local, List<Slot> active, Ledger ledger, Consumer<Settings> check) {
    List<Slot> order = new ArrayList<>(active);
    // An update with no layer ranks with the fleet's, and of the two the newer wins.
    if (ledger.of(Slot.WHOLE).version() > ledger.of(Slot.FLEET).version()) {
      Collections.swap(order, order.indexOf(Slot.WHOLE), order.indexOf(Slot.FLEET));
    }
    SequencedMap<String, String> overlays = new LinkedHashMap<>();
    long version = 0;
    for (Slot slot : order) {
      Ledger.Entry entry = ledger.of(slot);
      if (entry.version() > 0) {
        overlays.put(slot.name(entry.version()), entry.config());
        version = Math.max(version, entry.version());
      }
    }
    Stack stack = of(local, overlays, version, check);
    try {
      if (!stack.leftOut.isEmpty()) {
        check.accept(stack.settings);
      }
      return stack;
    } catch (InputException _) {
      // The local settings are at fault, and leaving updates out does not help.
      return of(local, overlays, version, _ -> {});
    }
  }

  private static Stack of(
      SettingsLayers local,
      SequencedMap<String, String> overlays,
      long version,
      Consumer<Settings> check) {
    List<LeftOut> leftOut = new ArrayList<>();
    SettingsLayers layers = local.withOverlays(overlays, check, leftOut::add);
    return new Stack(layers, layers.resolve(), version, List.copyOf(leftOut));
  }

  /** What is wrong with the named overlay; empty if all of it is in force. */
  String clashOf(String overlay) {
    List<LeftOut> lost = leftOut.stream().filter(each -> each.overlay().equals(overlay)).toList();
    return lost.isEmpty()
        ? ""
        : "%s no longer fits the local settings, and runs without %s: %s"
            .formatted(
                overlay,
                lost.stream().map(LeftOut::key).collect(joining(", ")),
                lost.getFirst().reason());
  }

  /** What is wrong with any overlay; empty if nothing is. */
  public String clash() {
    return leftOut.isEmpty() ? "" : clashOf(leftOut.getFirst().overlay());
  }

  /** Why this stack loses a key that {@code before} did not. An old clash bars no other layer. */
  Optional<String> clashBeyond(Stack before, String changedOverlay) {
    return leftOut.stream()
        .filter(lost -> lost.overlay().equals(changedOverlay) || !before.lacks(lost))
        .map(LeftOut::reason)
        .findFirst();
  }

  private boolean lacks(LeftOut key) {
    return leftOut.stream()
        .anyMatch(own -> own.overlay().equals(key.overlay()) && own.key().equals(key.key()));
  }

  /** Which of the named overlay's keys have no effect, and why; empty if all have. */
  String overridesOf(String overlay) {
    return layers.overriddenKeysOf(overlay).entrySet().stream()
        .map(keys -> keys.getKey() + " overrides " + String.join(", ", keys.getValue()))
        .collect(joining("; "));
  }
}
