package dev.saccade.config;

import dev.saccade.config.Layer.Entry;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlTable;

/**
 * The sources of settings. Later wins: defaults, a recording's {@code camera.toml}, files, the
 * update's overlay, {@code --set}. Immutable; each step throws {@link InputException} on bad input.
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
