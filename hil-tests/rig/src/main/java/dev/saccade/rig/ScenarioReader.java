package dev.saccade.rig;

import static java.util.stream.Collectors.joining;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.SimSettings.Profile;
import dev.saccade.config.TomlText;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.source.SensorFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Reads a scenario file. Whatever is wrong with it is an error that names its line. */
final class ScenarioReader {
  static final double MAX_SECONDS = 24 * 3600;

  private static final double SIMULATED_CLIP_SECONDS = 5;
  private static final double MAX_LIMIT = 1e12;
  private static final List<String> KEYS =
      List.of(
          "format",
          "description",
          "recording",
          "profile",
          "clip_s",
          "duration_s",
          "java_options",
          "settings",
          "fault",
          "random_faults",
          "limits",
          "bench_limits");

  /** The keys through which the rig connects the firmware to itself. */
  private static final String RIGS_OWN =
      "device\\.(id|state_dir)|camera\\.(source|loop|faults)|spool\\.dir|ota\\.trusted_keys"
          + "|mqtt\\.(url|username|password|\\w+_file)|sim\\.profile";

  /** The keys that shape the recording, and so mean nothing to the firmware that replays it. */
  private static final String RECORDING_ONLY = "(sim|gyro_log)\\..*";

  private final Section top;
  private final Bench bench;

  private ScenarioReader(Section top, Bench bench) {
    this.top = top;
    this.bench = bench;
  }

  static Scenario read(Path file, Bench bench) {
    return new ScenarioReader(new Section(file, TomlText.read(file), 1), bench).read();
  }

  private Scenario read() {
    top.allowOnly(KEYS);
    if (top.number("format", 1, MAX_LIMIT).orElse(1) != 1) {
      throw top.error("format", "this release reads scenarios of format 1; upgrade it");
    }
    Optional<Section> own = top.section("settings");
    SettingsLayers layers =
        own.map(table -> SettingsLayers.DEFAULTS.withTable(table.table(), top.file()))
            .orElse(SettingsLayers.DEFAULTS);
    String firmwareSettings = own.map(table -> firmwareLines(table, "")).orElse("");
    Settings settings = layers.resolve().with(source());
    boolean simulated = settings.camera().source().equals("sim");
    if (!simulated || settings.sim().scene().isPresent()) {
      checkSource(settings, simulated ? "settings" : "recording");
    }
    OptionalDouble seconds = top.number("duration_s", 0.1, MAX_SECONDS);
    if (seconds.isPresent() && !settings.camera().paced()) {
      throw top.error("duration_s", "an unpaced recording is played once; remove duration_s");
    }
    double whole =
        Math.min(seconds.orElse(MAX_SECONDS), simulated ? SIMULATED_CLIP_SECONDS : MAX_SECONDS);
    List<Fault> faults = new FaultReader(top, layers, seconds).read();
    List<Section> tables = new ArrayList<>(top.section("limits").stream().toList());
    Optional<Section> benchLimits = top.section("bench_limits");
    // They are checked on every machine, and held to only on a bench.
    benchLimits.ifPresent(table -> limits(List.of(table)));
    benchLimits.filter(_ -> bench.benchLimits()).ifPresent(tables::add);
    return new Scenario(
        String.valueOf(top.file().getFileName()).replaceFirst("(?i)(?<=[^.])\\.toml$", ""),
        top.text("description").orElse(""),
        settings,
        firmwareSettings,
        top.text("java_options").orElse(""),
        seconds,
        top.number("clip_s", 0.1, MAX_SECONDS).orElse(whole),
        faults,
        withStandingLimits(limits(tables), faults),
        tables.stream().flatMap(table -> hash(table).stream()).findFirst());
  }

  /** The assignment that selects the recording or, failing that, the simulator's profile. */
  private String source() {
    Optional<Profile> profile =
        top.text("profile").map(text -> top.choose("profile", text, List.of(Profile.values())));
    Optional<String> recording = top.text("recording");
    return recording
        .flatMap(this::find)
        .map(path -> "camera.source=replay:" + path.toAbsolutePath().normalize())
        .or(() -> profile.map(chosen -> "sim.profile=" + Section.label(chosen)))
        .orElseThrow(() ->
            top.error(
                "recording",
                recording.isPresent()
                    ? "the recording is neither beside this file nor under --recordings"
                    : "name a recording or a simulator profile, as in profile = \"handheld\""));
  }

  /** Opens the source as the trial will, so that a bad one is not found after others have run. */
  private void checkSource(Settings settings, String key) {
    try {
      Sensors sensors = SensorFactory.open(settings.with("gyro.enabled=true"));
      try (Camera _ = sensors.openCamera();
          Gyro _ = sensors.openGyro().orElse(null)) {
        // That has read the video's header, the frames' times and the gyro log; this, the rest.
        var _ = SensorFactory.withSourceGyro(settings);
      }
    } catch (IOException | InputException e) {
      throw top.error(key, Messages.reason(e));
    }
  }

  private Optional<Path> find(String recording) {
    try {
      return Stream.concat(
              Stream.of(top.file().resolveSibling(recording)),
              Stream.ofNullable(bench.recordings()).map(folder -> folder.resolve(recording)))
          .filter(Files::exists)
          .findFirst();
    } catch (InvalidPathException _) {
      return Optional.empty();
    }
  }

  private static String firmwareLines(Section table, String prefix) {
    StringBuilder lines = new StringBuilder();
    for (String key : table.table().keySet()) {
      String name = prefix + key;
      if (name.matches(RIGS_OWN)) {
        throw table.error(key, "the rig sets " + name + " itself; remove it");
      }
      if (table.table().isTable(List.of(key))) {
        lines.append(firmwareLines(table.section(key).orElseThrow(), name + "."));
      } else if (!name.matches(RECORDING_ONLY)) {
        lines.append(name).append(" = ").append(toml(table.table().get(List.of(key)))).append('\n');
      }
    }
    return lines.toString();
  }

  private static String toml(@Nullable Object value) {
    if (value instanceof TomlArray array) {
      return array.toList().stream().map(ScenarioReader::toml).toList().toString();
    }
    if (value instanceof TomlTable table) {
      return table.entrySet().stream()
          .map(entry -> toml(entry.getKey()) + " = " + toml(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return value instanceof String text
        ? "\"" + Toml.tomlEscape(text) + "\""
        : String.valueOf(value);
  }

  private static Map<Metric, Limit> limits(List<Section> tables) {
    List<String> names = new ArrayList<>(Stream.of(Metric.values()).map(Metric::label).toList());
    names.add(Metric.STREAM_HASH);
    Map<Metric, Limit> limits = new EnumMap<>(Metric.class);
    for (Section table : tables) {
      table.allowOnly(names);
      for (Metric metric : Metric.values()) {
        if (table.has(metric.label())) {
          limits.merge(metric, limit(table, metric.label()), Limit::and);
        }
      }
    }
    return limits;
  }

  private static Limit limit(Section table, String name) {
    String form = "write it as " + name + " = { min = 1 }, with min, max or both";
    if (!table.table().isTable(List.of(name))) {
      throw table.error(name, form);
    }
    Section range = table.section(name).orElseThrow();
    range.allowOnly(List.of("min", "max"));
    double min = range.number("min", -MAX_LIMIT, MAX_LIMIT).orElse(Double.NEGATIVE_INFINITY);
    double max = range.number("max", -MAX_LIMIT, MAX_LIMIT).orElse(Double.POSITIVE_INFINITY);
    if (range.table().isEmpty() || min > max) {
      throw table.error(name, min > max ? name + " has its min above its max" : form);
    }
    return new Limit(min, max);
  }

  private static Optional<String> hash(Section table) {
    Optional<String> hash = table.text(Metric.STREAM_HASH);
    if (hash.isPresent() && !hash.get().matches("\\p{XDigit}{64}")) {
      throw table.error(Metric.STREAM_HASH, "stream_hash must be 64 hex digits, as in a report");
    }
    return hash;
  }

  /** No firmware passes that sends nothing, sends rubbish, dies, or stays down after a fault. */
  private static Map<Metric, Limit> withStandingLimits(
      Map<Metric, Limit> limits, List<Fault> faults) {
    limits.putIfAbsent(Metric.FRAMES_DELIVERED, Limit.atLeast(1));
    limits.putIfAbsent(Metric.DECODE_ERRORS, Limit.atMost(0));
    limits.putIfAbsent(Metric.CRASHES, Limit.atMost(0));
    if (!faults.isEmpty()) {
      limits.putIfAbsent(Metric.RECOVERY_S, Limit.atMost(Trial.PATIENCE_SECONDS));
    }
    if (faults.stream().anyMatch(fault -> fault.kind() == Fault.Kind.BAD_UPDATE)) {
      limits.putIfAbsent(Metric.BAD_UPDATES_APPLIED, Limit.atMost(0));
    }
    long updates = faults.stream().filter(fault -> fault.kind() == Fault.Kind.UPDATE).count();
    if (updates > 0) {
      limits.putIfAbsent(Metric.UPDATES_APPLIED, Limit.atLeast((double) updates));
    }
    return limits;
  }
}
