package dev.saccade.config;

/** The {@code [home_assistant]} table. */
public record HomeAssistantSettings(
    @Key(or = "false", doc = "Announces the camera and its sensors by MQTT discovery.")
        boolean enabled,
    @Key(or = "homeassistant", doc = "Home Assistant's discovery prefix.") String discoveryPrefix,
    @Key(
            or = "60",
            min = 0,
            max = 86_400,
            doc = "The time between snapshots; 0 sends them only on motion and on request.")
        int snapshotIntervalS) {

  public HomeAssistantSettings {
    if (!discoveryPrefix.matches("[\\w-][\\w/-]{0,127}")) {
      throw new InputException(
          "home_assistant.discovery_prefix must be letters, digits, dashes, underscores and slashes");
    }
  }
}
