package dev.saccade.config;

import java.util.List;

/** The {@code [detection]} table: moving objects, less the camera's own motion. */
public record DetectionSettings(
    @Key(or = "true", doc = "Reports moving objects on `motion` and `events`.") boolean enabled,
    @Key(
            or = "0.2",
            min = 0,
            max = 100,
            doc = "The smallest object, in percent of the picture's area.")
        double minSizePercent,
    @Key(
            or = "200",
            min = 0,
            max = 60_000,
            doc = "How long motion must last before it is reported.")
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
        List<List<Double>> ignoreZones) {}
