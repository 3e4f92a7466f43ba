package dev.saccade.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Every setting, checked. Each component is a TOML table; {@link SettingsLayers} makes one. */
public record Settings(
    DeviceSettings device,
    CameraSettings camera,
    SimSettings sim,
    GyroSettings gyro,
    GyroLogSettings gyroLog,
    PictureSettings picture,
    EncoderSettings encoder,
    DetectionSettings detection,
    MqttSettings mqtt,
    SpoolSettings spool,
    HomeAssistantSettings homeAssistant,
    BoardSettings board,
    OtaSettings ota) {

  /** Settings that leave the picture as the camera gives it. */
  public Settings(
      DeviceSettings device,
      CameraSettings camera,
      SimSettings sim,
      GyroSettings gyro,
      GyroLogSettings gyroLog,
      EncoderSettings encoder,
      DetectionSettings detection,
      MqttSettings mqtt,
      SpoolSettings spool,
      HomeAssistantSettings homeAssistant,
      BoardSettings board,
      OtaSettings ota) {
    this(
        device,
        camera,
        sim,
        gyro,
        gyroLog,
        PictureSettings.PLAIN,
        encoder,
        detection,
        mqtt,
        spool,
        homeAssistant,
        board,
        ota);
  }

  /** The defaults with some {@code KEY=VALUE} changes, as {@code --set} takes them. */
  public static Settings of(String... assignments) {
    return SettingsLayers.DEFAULTS.withOverrides(List.of(assignments)).resolve();
  }

  /** These settings with some {@code KEY=VALUE} changes. */
  public Settings with(String... assignments) {
    return SettingsLayers.DEFAULTS
        .withOverrides(List.of(assignments))
        .resolveOver(Schema.flatten(this));
  }

  /** The dotted keys whose values differ in {@code other}. */
  public Set<String> changedKeys(Settings other) {
    Map<String, Object> theirs = Schema.flatten(other);
    Set<String> changed = new TreeSet<>();
    Schema.flatten(this)
        .forEach((key, value) -> {
          if (!value.equals(theirs.get(key))) {
            changed.add(key);
          }
        });
    return changed;
  }
}
