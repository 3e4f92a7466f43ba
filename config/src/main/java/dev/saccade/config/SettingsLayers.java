package dev.saccade.config;

import dev.saccade.config.Layer.Entry;
import dev.saccade.config.internal.LeftOut;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlTable;

/**
 * The sources of settings. Later wins: defaults, a recording's {@code camera.toml}, files, the
 * updates' overlays, {@code --set}. Immutable; each step throws {@link InputException} on bad
 * input.
 */
public final class SettingsLayers {
  /** The defaults alone. */
  public static final SettingsLayers DEFAULTS = new SettingsLayers(List.of(), List.of(), List.of());

  private final List<Entry> files;
  private final List<Entry> overlay;
  private final List<Entry> overrides;

  private SettingsLayers(List<Entry> files, List<Entry> overlay, List<Entry> overrides) {
    this.files = files;
    this.overlay = overlay;
    this.overrides = overrides;
  }

  /** Adds a file above those before. Its relative paths start from its own folder. */
  public SettingsLayers withFile(Path file) {
    return new SettingsLayers(join(files, Layer.ofFile(file)), overlay, overrides);
  }

  /** Adds a table of a larger TOML file, such as a scenario, as {@link #withFile} would. */
  public SettingsLayers withTable(TomlTable table, Path file) {
    List<Entry> entries = Layer.ofTable(table, file.toString(), file.resolveSibling(""));
    return new SettingsLayers(join(files, entries), overlay, overrides);
  }

  /** Adds the {@code camera.toml} of a recording, beneath all that the user has set. */
  public SettingsLayers withRecordingFile(Path file) {
    List<Entry> entries = Layer.ofFile(file);
    for (Entry entry : entries) {
      if (!entry.setting().section().equals("gyro") || entry.setting().isLocal()) {
        throw new InputException(
            entry.origin() + ": a recording cannot set " + entry.setting().name() + "; remove it");
      }
    }
    return new SettingsLayers(join(entries, files), overlay, overrides);
  }

  /** Replaces the overlay, which errors call {@code name}. It may name no path, program or id. */
  public SettingsLayers withOverlay(String toml, String name) {
    return new SettingsLayers(files, Layer.ofOverlay(toml, name), overrides);
  }

  /**
   * Replaces the overlay with several, of which later ones win. It never fails on them: a key that
   * is invalid, or that clashes with another, is left out and reported.
   *
   * @param overlays TOML, by the name that errors and origins give it
   * @param check throws an {@link InputException} for settings that are valid but cannot be used
   */
  public SettingsLayers withOverlays(
      SequencedMap<String, String> overlays, Consumer<Settings> check, Consumer<LeftOut> report) {
    List<Entry> all = new ArrayList<>();
    overlays.forEach((name, toml) ->
        all.addAll(
            Layer.ofOverlay(
                toml,
                name,
                (key, e) -> report.accept(new LeftOut(name, key, Messages.reason(e))))));
    List<Entry> fitting =
        OverlayFit.of(
            all,
            trial -> check.accept(new SettingsLayers(files, trial, overrides).resolve()),
            report);
    return new SettingsLayers(files, fitting, overrides);
  }

  /** Adds {@code KEY=VALUE} texts, whose values need no TOML quoting. */
  public SettingsLayers withOverrides(List<String> assignments) {
    return new SettingsLayers(files, overlay, join(overrides, Layer.ofAssignments(assignments)));
  }

  /** Adds an option that stands for one key, as {@code --set} would, unless its value is null. */
  public SettingsLayers withOption(String option, String key, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    Entry entry = Layer.ofOption(option, key, value.toString());
    return new SettingsLayers(files, overlay, join(overrides, List.of(entry)));
  }

  /** Where the dotted key's value comes from, such as "a.toml line 3"; empty for a default. */
  public Optional<String> originOf(String key) {
    return entries().reversed().stream()
        .filter(entry -> entry.setting().name().equals(key))
        .map(Entry::origin)
        .findFirst();
  }

  /** The overlay's keys that have no effect, because {@code --set} gives them another value. */
  public List<String> overriddenOverlayKeys() {
    Map<String, Object> values = Schema.flatten(resolve());
    return overlay.stream()
        .filter(entry -> !entry.value().equals(values.get(entry.setting().name())))
        .map(entry -> entry.setting().name())
        .toList();
  }

  /** The keys of the named overlay that have no effect, by the source that overrides them. */
  public Map<String, List<String>> overriddenKeysOf(String name) {
    Map<String, Entry> winners = new HashMap<>();
    entries().forEach(entry -> winners.put(entry.setting().name(), entry));
    Map<String, List<String>> overridden = new TreeMap<>();
    for (Entry entry : overlay) {
      Entry winner = winners.getOrDefault(entry.setting().name(), entry);
      if (entry.source().equals(name) && !entry.value().equals(winner.value())) {
        overridden
            .computeIfAbsent(winner.source(), _ -> new ArrayList<>())
            .add(entry.setting().name());
      }
    }
    return overridden;
  }

  /** Each key's value in force, as TOML; empty if it is not set. Secrets are masked. */
  public SequencedMap<String, String> shownValues() {
    SequencedMap<String, String> shown = new LinkedHashMap<>();
    Schema.flatten(resolve()).forEach((key, value) -> shown.put(key, ValueType.toToml(value)));
    return shown;
  }

  /** The settings in force, checked as a whole. */
  public Settings resolve() {
    Map<String, Object> defaults = new HashMap<>();
    Schema.settings().forEach(setting -> defaults.put(setting.name(), setting.defaultValue()));
    return resolveOver(defaults);
  }

  Settings resolveOver(Map<String, Object> values) {
    List<Entry> entries = entries();
    entries.forEach(entry -> values.put(entry.setting().name(), entry.value()));
    try {
      return Schema.assemble(values);
    } catch (InputException refusal) {
      String message = Messages.reason(refusal);
      List<String> words = List.of(message.split("[^\\w.]+|\\.(?!\\w)"));
      for (Entry entry : entries.reversed()) {
        if (words.contains(entry.setting().name())) {
          throw new InputException(entry.origin() + ": " + message, refusal);
        }
      }
      throw refusal;
    }
  }

  private List<Entry> entries() {
    return join(join(files, overlay), overrides);
  }

  private static List<Entry> join(List<Entry> lower, List<Entry> upper) {
    return Stream.concat(lower.stream(), upper.stream()).toList();
  }
}
