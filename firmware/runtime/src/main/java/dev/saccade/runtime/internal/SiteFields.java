package dev.saccade.runtime.internal;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.DetectionSettings.Line;
import dev.saccade.config.DetectionSettings.Zone;
import dev.saccade.config.Settings;

/** The zones, lines and masks in force, from which the viewer's editor starts. */
public final class SiteFields {
  private SiteFields() {}

  /** Each list under its setting's name, and in its setting's form. */
  public static Fields of(Settings settings) {
    DetectionSettings detection = settings.detection();
    return new Fields()
        .put("zones", detection.zones().stream().map(SiteFields::fieldsOf).toList())
        .put("lines", detection.lines().stream().map(SiteFields::fieldsOf).toList())
        .put("ignore_zones", detection.ignoreZones())
        .put("masks", settings.picture().masks());
  }

  private static Fields fieldsOf(Zone zone) {
    return new Fields()
        .put("name", zone.name())
        .put("points", zone.points())
        .put("ignore", zone.ignore());
  }

  private static Fields fieldsOf(Line line) {
    return new Fields().put("name", line.name()).put("from", line.from()).put("to", line.to());
  }
}
