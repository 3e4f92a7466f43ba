package dev.saccade.hal.board.rpicam;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A way to read the sensor, as {@code --list-cameras} shows it. Left to itself, rpicam-vid takes
 * the mode nearest in size, which is often a crop from the middle of the sensor.
 *
 * @param cropWidth how much of the sensor it sees, in the sensor's own pixels
 */
record SensorMode(int width, int height, int bits, double topRate, int cropWidth, int cropHeight) {
  private static final Pattern CAMERA = Pattern.compile("(\\d{1,3}) : .*");
  private static final Pattern DEPTH = Pattern.compile("'[A-Z]+(\\d{1,2})\\w*' :");
  private static final Pattern MODE =
      Pattern.compile(
          "(\\d{1,5})x(\\d{1,5}) \\[(\\d{1,5}(?:\\.\\d+)?) fps - \\(\\d+, \\d+\\)/(\\d{1,5})x(\\d{1,5}) crop]");

  /** Rates and views that differ by less than this share count as the same. */
  private static final double NEARLY = 0.98;

  /** The modes of one camera in a listing; none if it is not understood. */
  static List<SensorMode> parse(String listing, int camera) {
    List<SensorMode> modes = new ArrayList<>();
    boolean wanted = false;
    int bits = 0;
    for (String line : listing.lines().toList()) {
      Matcher found = CAMERA.matcher(line);
      if (found.matches()) {
        wanted = Integer.parseInt(found.group(1)) == camera;
      }
      if (found.reset().usePattern(DEPTH).find()) {
        bits = Integer.parseInt(found.group(1));
      }
      if (wanted && bits > 0 && found.reset().usePattern(MODE).find()) {
        modes.add(
            new SensorMode(
                Integer.parseInt(found.group(1)),
                Integer.parseInt(found.group(2)),
                bits,
                Double.parseDouble(found.group(3)),
                Integer.parseInt(found.group(4)),
                Integer.parseInt(found.group(5))));
      }
    }
    return modes;
  }

  /**
   * Of the modes that hold the rate, or else the fastest, the one with the widest view. Of several,
   * the smallest that has enough pixels, since it reads out soonest and has the least noise.
   */
  static Optional<SensorMode> widest(List<SensorMode> modes, int width, int height, int fps) {
    double aspect = (double) width / height;
    double rate = Math.min(fps, modes.stream().mapToDouble(SensorMode::topRate).max().orElse(0));
    List<SensorMode> fast = modes.stream().filter(mode -> mode.topRate >= NEARLY * rate).toList();
    double view = fast.stream().mapToDouble(mode -> mode.view(aspect)).max().orElse(0);
    return fast.stream()
        .filter(mode -> mode.view(aspect) >= NEARLY * view)
        .min(
            Comparator.<SensorMode>comparingDouble(
                    mode -> Math.max(0, width - mode.pixelsAcross(aspect)))
                .thenComparingInt(mode -> mode.width * mode.height)
                .thenComparingInt(mode -> -mode.bits));
  }

  /** The sensor pixels across a picture of this shape. */
  private double view(double aspect) {
    return Math.min(cropWidth, cropHeight * aspect);
  }

  private double pixelsAcross(double aspect) {
    return view(aspect) * width / cropWidth;
  }

  /** The value for {@code --mode}. */
  String argument() {
    return width + ":" + height + ":" + bits;
  }
}
