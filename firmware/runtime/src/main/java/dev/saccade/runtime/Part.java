package dev.saccade.runtime;

import java.util.EnumSet;
import java.util.Set;

/** A part of the device that a change of settings can restart. */
enum Part {
  /** With its gyro: they share a clock. */
  CAMERA,
  ENCODER,
  LINK,
  DISCOVERY;

  /** Keys that are read as the device runs, so that changing them costs no frame. */
  private static final Set<String> LIVE =
      Set.of(
          "camera.timeout_ms",
          "encoder.bitrate_kbps",
          "encoder.governor",
          "encoder.keyint",
          "encoder.qp");

  /** Keys that the sensors follow too. */
  private static final Set<String> SENSED =
      Set.of("gyro.enabled", "picture.rotation", "picture.mirror");

  /** What must restart when these dotted keys change. The encoder follows a new size itself. */
  static Set<Part> touchedBy(Set<String> keys) {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    for (String key : keys) {
      if (!LIVE.contains(key)) {
        parts.addAll(ofTable(key.substring(0, key.indexOf('.'))));
      }
    }
    if (keys.stream().anyMatch(SENSED::contains)) {
      parts.add(CAMERA);
    }
    return parts;
  }

  private static Set<Part> ofTable(String table) {
    return switch (table) {
      case "device", "ota" -> Set.of();
      case "camera", "sim", "gyro_log", "board" -> Set.of(CAMERA);
      case "encoder", "gyro", "picture" -> Set.of(ENCODER);
      case "mqtt", "spool" -> Set.of(LINK);
      case "detection", "home_assistant" -> Set.of(DISCOVERY);
      default -> EnumSet.allOf(Part.class);
    };
  }
}
