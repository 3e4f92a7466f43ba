package dev.saccade.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The {@code [gyro]} table. Self-calibration finds what is unset, and corrects the rest. */
public record GyroSettings(
    @Key(or = "true", doc = "Uses the gyro, if there is one.") boolean enabled,
    @Key(or = "true", doc = "Measures the values below against the video. Off, they stay as set.")
        boolean selfCalibrate,
    @Key(min = 1, max = 100_000, doc = "The focal length, in pixels of the coded picture.")
        Optional<Double> focalLengthPx,
    @Key(
            doc =
                "The sensor's axes that give the camera's x (right), y (down) and z (forward), such as `y,-x,z`.")
        Optional<String> axes,
    @Key(min = -5000, max = 5000, doc = "What to add to a frame's time to get the gyro's.")
        Optional<Double> timeOffsetMs,
    @Key(min = -50_000, max = 50_000, doc = "How fast that offset grows; 25 ms a minute is 417.")
        Optional<Double> clockDriftPpm,
    @Key(
            length = 3,
            min = -10,
            max = 10,
            doc = "The reading at rest, in rad/s in the sensor's own axes.")
        Optional<List<Double>> bias,
    @Key(
            min = -200,
            max = 200,
            doc = "The rolling shutter's time from the top row to the bottom one.")
        Optional<Double> readoutMs,
    @Key(min = -0.5, max = 0.5, doc = "The lens: 0 for a pinhole, about -0.33 for a fisheye.")
        Optional<Double> distortion) {

  public GyroSettings {
    axes = axes.map(text -> checkAxes("gyro.axes", text));
  }

  static String checkAxes(String key, String text) {
    String axes = text.toLowerCase(Locale.ROOT).replaceAll("[\\s+]", "");
    if (!axes.matches("-?([xyz]),-?(?!\\1)([xyz]),-?(?!\\1|\\2)[xyz]")) {
      throw new InputException(
          key + " must name x, y and z once each, as in \"y,-x,z\", not " + Messages.quote(text));
    }
    return axes;
  }
}
