package dev.saccade.hal.replay;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The calibration that travels with a recording. */
final class CameraToml {
  private CameraToml() {}

  static String format(GyroSettings gyro, long readoutNanos) {
    Map<String, String> keys = known(gyro);
    if (readoutNanos != 0) {
      keys.putIfAbsent("readout_ms", plain(readoutNanos / 1e6));
    }
    StringBuilder toml = new StringBuilder("[gyro]\n");
    keys.forEach((key, value) -> toml.append(key).append(" = ").append(value).append('\n'));
    return toml.toString();
  }

  /** The settings, with the calibration that they leave unset taken from the file. */
  static Settings fill(Settings settings, Path file) {
    Map<String, String> found =
        known(SettingsLayers.DEFAULTS.withRecordingFile(file).resolve().gyro());
    found.keySet().removeAll(known(settings.gyro()).keySet());
    return settings.with(
        found.entrySet().stream()
            .map(entry -> "gyro." + entry.getKey() + "=" + entry.getValue())
            .toArray(String[]::new));
  }

  /** The keys that are set, with their values as TOML. */
  private static Map<String, String> known(GyroSettings gyro) {
    Map<String, String> keys = new LinkedHashMap<>();
    gyro.focalLengthPx().ifPresent(value -> keys.put("focal_length_px", plain(value)));
    gyro.axes().ifPresent(value -> keys.put("axes", '"' + value + '"'));
    gyro.timeOffsetMs().ifPresent(value -> keys.put("time_offset_ms", plain(value)));
    gyro.bias()
        .ifPresent(
            all -> keys.put("bias", all.stream().map(CameraToml::plain).toList().toString()));
    gyro.readoutMs().ifPresent(value -> keys.put("readout_ms", plain(value)));
    gyro.clockDriftPpm().ifPresent(value -> keys.put("clock_drift_ppm", plain(value)));
    gyro.distortion().ifPresent(value -> keys.put("distortion", plain(value)));
    return keys;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).toPlainString();
  }
}
