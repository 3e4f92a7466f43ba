package dev.saccade.config;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Writes the settings out for people: those in force, the default file, and the reference. */
public final class SettingsText {
  private static final int COMMENT_COLUMNS = 100;

  private SettingsText() {}

  /** The settings in force as TOML, with where each was set. Secrets are masked. */
  public static String effective(SettingsLayers layers) {
    Map<String, Object> values = Schema.flatten(layers.resolve());
    return bySection(
        section -> "[" + section + "]\n",
        setting -> {
          String value = ValueType.toToml(Objects.requireNonNull(values.get(setting.name())));
          if (value.isEmpty()) {
            return "# " + setting.shortName() + " is not set\n";
          }
          String origin =
              layers.originOf(setting.name()).map(at -> "  # " + Messages.oneLine(at)).orElse("");
          return setting.shortName() + " = " + value + origin + "\n";
        });
  }

  /** A settings file that explains every key. Those that the layers do not set are comments. */
  public static String defaultFile(SettingsLayers layers) {
    Map<String, Object> values = Schema.flatten(layers.resolve());
    return """
    # Saccade's settings. A key after a # shows its default; remove the # to change it.
    # Check this file with: saccade config check FILE

    """
        + bySection(
            section -> "[" + section + "]\n",
            setting -> {
              Object value = Objects.requireNonNull(values.get(setting.name()));
              boolean set = layers.originOf(setting.name()).isPresent() && !setting.isSecret();
              return "\n"
                  + explanation(setting)
                  + (set ? assignment(setting, value) : "#" + defaultAssignment(setting));
            });
  }

  private static String explanation(Setting setting) {
    String fallback = setting.key().or();
    String note = MachineDefaults.isOne(fallback) ? "; by default " + fallback : "";
    return comment(
        setting.key().doc().replace("`", "") + " (" + setting.type().describe() + note + ")");
  }

  private static String defaultAssignment(Setting setting) {
    return assignment(
        setting, MachineDefaults.isOne(setting.key().or()) ? "" : setting.defaultValue());
  }

  private static String assignment(Setting setting, Object value) {
    String toml = ValueType.toToml(value);
    return setting.shortName() + " = " + (toml.isEmpty() ? "\"\"" : toml) + "\n";
  }

  /** A Markdown table for each section. */
  static String reference() {
    return bySection(
        section ->
            "### " + section + "\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n",
        setting ->
            "| `%s` | %s | %s | %s%s |\n"
                .formatted(
                    setting.name(),
                    defaultCell(setting),
                    setting.type().describe(),
                    setting.key().doc(),
                    setting.isLocal() ? " *Local.*" : ""));
  }

  private static String defaultCell(Setting setting) {
    if (MachineDefaults.isOne(setting.key().or())) {
      return setting.key().or();
    }
    String value = ValueType.toToml(setting.defaultValue());
    return value.isEmpty() ? "unset" : "`" + value + "`";
  }

  private static String bySection(Function<String, String> head, Function<Setting, String> row) {
    StringBuilder text = new StringBuilder();
    String section = "";
    for (Setting setting : Schema.settings()) {
      if (!setting.section().equals(section)) {
        text.append(section.isEmpty() ? "" : "\n").append(head.apply(setting.section()));
        section = setting.section();
      }
      text.append(row.apply(setting));
    }
    return text.toString();
  }

  private static String comment(String prose) {
    StringBuilder text = new StringBuilder("#");
    for (String word : prose.split(" ", -1)) {
      if (text.length() - text.lastIndexOf("\n") + word.length() > COMMENT_COLUMNS) {
        text.append("\n#");
      }
      text.append(' ').append(word);
    }
    return text.append('\n').toString();
  }
}
