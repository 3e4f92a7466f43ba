package dev.saccade.config;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The {@code [detection]} table: moving objects, less the camera's own motion. */
public record DetectionSettings(
    @Key(or = "true", doc = "Reports moving objects on `motion` and `events`.") boolean enabled,
    @Key(
            or = "0.2",
            min = 0,
            max = 100,
            doc = "The smallest object at sensitivity 5, in percent of the picture's area.")
        double minSizePercent,
    @Key(
            or = "200",
            min = 0,
            max = 60_000,
            doc = "How long motion must last before it raises the alarm.")
        int onAfterMs,
    @Key(
            or = "3000",
            min = 0,
            max = 3_600_000,
            doc = "How long all must be still before the end is reported.")
        int offAfterMs,
    @Key(
            length = 4,
            min = 0,
            max = 1,
            doc = "Zones to ignore, each `[x, y, width, height]` in fractions of the picture.")
        List<List<Double>> ignoreZones,
    @Key(
            or = "" + DetectionSettings.USUAL_SENSITIVITY,
            min = 1,
            max = 10,
            doc =
                "Higher finds fainter and smaller objects sooner; lower raises fewer false alarms.")
        int sensitivity,
    @Key(doc = "Up to 32 named polygons. If any is watched, only objects in those raise the alarm.")
        List<Zone> zones,
    @Key(doc = "Up to 32 named lines. An object that crosses one makes an event.")
        List<Line> lines) {

  /** The sensitivity at which the other settings hold as they are written. */
  public static final int USUAL_SENSITIVITY = 5;

  private static final int MAX_SHAPES = 32;
  private static final int MAX_NAME_CHARS = 64;

  /** A polygon to watch or to ignore. */
  public record Zone(
      @Key(doc = "What events and Home Assistant call it.") String name,
      @Key(length = 2, min = 0, max = 1, doc = "Its corners, in fractions of the picture.")
          List<List<Double>> points,
      @Key(or = "false", doc = "Nothing in it is reported.") boolean ignore) {
    private static final int MAX_POINTS = 64;

    public Zone {
      checkName(name);
      if (points.size() < 3 || points.size() > MAX_POINTS) {
        throw new InputException(
            "points must be 3 to " + MAX_POINTS + " corners, not " + points.size());
      }
      if (inOneLine(points)) {
        throw new InputException("its points lie in one line; move one aside");
      }
    }

    private static boolean inOneLine(List<List<Double>> points) {
      List<Double> a = points.getFirst();
      List<Double> b = points.stream().filter(point -> !point.equals(a)).findFirst().orElse(a);
      double dx = b.get(0) - a.get(0);
      double dy = b.get(1) - a.get(1);
      return points.stream()
          .allMatch(c -> Math.abs(dx * (c.get(1) - a.get(1)) - dy * (c.get(0) - a.get(0))) < 1e-9);
    }
  }

  /** A line to cross. Its left and right are those of someone who walks it from start to end. */
  public record Line(
      @Key(doc = "What events call it.") String name,
      @Key(length = 2, min = 0, max = 1, doc = "Its start, in fractions of the picture.")
          List<Double> from,
      @Key(length = 2, min = 0, max = 1, doc = "Its end.") List<Double> to) {

    public Line {
      checkName(name);
      if (from.equals(to)) {
        throw new InputException("from and to are the same point; move one");
      }
    }
  }

  public DetectionSettings {
    checkNames("detection.zones", zones.stream().map(Zone::name).toList());
    checkNames("detection.lines", lines.stream().map(Line::name).toList());
  }

  /** With the usual sensitivity, and no named zones or lines. */
  public DetectionSettings(
      boolean enabled,
      double minSizePercent,
      int onAfterMs,
      int offAfterMs,
      List<List<Double>> ignoreZones) {
    this(
        enabled,
        minSizePercent,
        onAfterMs,
        offAfterMs,
        ignoreZones,
        USUAL_SENSITIVITY,
        List.of(),
        List.of());
  }

  private static void checkName(String name) {
    if (name.isBlank()
        || name.length() > MAX_NAME_CHARS
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new InputException("name must be 1 to " + MAX_NAME_CHARS + " characters on one line");
    }
  }

  private static void checkNames(String key, List<String> names) {
    if (names.size() > MAX_SHAPES) {
      throw new InputException(
          "%s has %d entries, and the limit is %d; remove %s and those after it"
              .formatted(key, names.size(), MAX_SHAPES, Messages.quote(names.get(MAX_SHAPES))));
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name.strip().toLowerCase(Locale.ROOT))) {
        throw new InputException(
            key + " has the name " + Messages.quote(name) + " twice; rename one");
      }
    }
  }
}
