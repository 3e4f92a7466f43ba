package dev.saccade.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The {@code [gyro]} table. What is unset is found by self-calibration. */
public record GyroSettings(
    @Key(or = "true", doc = "Uses the gyro, if there is one.") boolean enabled,
    @Key(min = 1, max = 100_000, doc = "The focal length, in pixels of the coded picture.")
        Optional<Double> focalLengthPx,
    @Key(
            doc =
                "The sensor's axes that give the camera's x (right), y (down) and z (forward), such as `y,-x,z`.")
        Optional<String> axes,
    @Key(min = -5000, max = 5000, doc = "What to add to a frame's time to get the gyro's.")
        Optional<Double> timeOffsetMs,
    @Key(
            length = 3,
            min = -10,
            max = 10,
            doc = "The reading at rest, in rad/s in the sensor's own axes.")
        Optional<List<Double>> bias,
    @Key(min = 0, max = 200, doc = "The rolling shutter's time from the top row to the bottom one.")
        Optional<Double> readoutMs) {

  public GyroSettings {
    axes = axes.map(GyroSettings::checkAxes);
  }

  private static String checkAxes(String text) {
    String axes = text.toLowerCase(Locale.ROOT).replaceAll("[\\s+]", "");
    if (!axes.matches("-?([xyz]),-?(?!\\1)([xyz]),-?(?!\\1|\\2)[xyz]")) {
      throw new InputException(
          "gyro.axes must name x, y and z once each, as in \"y,-x,z\", not "
              + Messages.quote(text));
    }
    return axes;
  }
}
