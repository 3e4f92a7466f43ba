package dev.saccade.rig;

import java.util.List;
import java.util.Locale;

/**
 * One entry on a scenario's timeline. Times are seconds from the first frame.
 *
 * @param amount kbit/s for a throttle, parts per million for a drift, ms for late samples
 * @param text a bad update's flaw, or a good one's overlay
 */
record Fault(Kind kind, double at, double length, int amount, String text) {
  static final String FORGED = "forged";
  static final String INVALID = "invalid";
  static final String UNREACHABLE = "unreachable";
  static final List<String> FLAWS = List.of(FORGED, INVALID, UNREACHABLE);

  /** What a fault strikes. Two faults of one part may not overlap. */
  enum Part {
    BROKER,
    LINK,
    CAMERA,
    GYRO,
    PROCESS,
    SETTINGS
  }

  enum Kind {
    BROKER_RESTART(Part.BROKER),
    LINK_CUT(Part.LINK),
    LINK_STALL(Part.LINK),
    LINK_THROTTLE(Part.LINK),
    CAMERA_STALL(Part.CAMERA),
    GYRO_GAP(Part.GYRO),
    GYRO_DRIFT(Part.GYRO),
    GYRO_SATURATION(Part.GYRO),
    GYRO_LATE(Part.GYRO),
    KILL(Part.PROCESS),
    POWER_CYCLE(Part.PROCESS),
    BAD_UPDATE(Part.SETTINGS),
    UPDATE(Part.SETTINGS);

    final Part part;

    Kind(Part part) {
      this.part = part;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The firmware's own replay injects these, from its settings. */
    boolean isSensor() {
      return part == Part.CAMERA || part == Part.GYRO;
    }
  }

  double end() {
    return at + length;
  }

  String describe() {
    return kind.label()
        + switch (kind) {
          case LINK_THROTTLE -> " to " + amount + " kbit/s";
          case GYRO_DRIFT -> " of " + amount + " ppm";
          case GYRO_LATE -> " by " + amount + " ms";
          case BAD_UPDATE -> " (" + text + ")";
          default -> "";
        };
  }

  /** As an entry of {@code camera.faults}, for a replay that starts {@code late} seconds in. */
  String asSetting(double late) {
    double start = Math.max(0, at - late);
    return String.format(Locale.ROOT, "%s %.3f %.3f", kind.label(), start, end() - late - start)
        + (kind == Kind.GYRO_DRIFT || kind == Kind.GYRO_LATE ? " " + amount : "");
  }
}
