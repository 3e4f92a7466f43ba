package dev.saccade.hal.gyrolog;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which a column's name says that it holds a rate, from the plainest down. */
enum RateName {
  /** As in {@code gx}, {@code w_RS_S_x} or {@code gyroADC[0]}. */
  PLAIN(
      "(?:g|w|wrss|omega|rate|gyro?|gyroscope|gyrorate|gyroadc|gyrorotation|rotationrate"
          + "|angularvelocity|angularrate|angvel|imugyro|fieldangularvelocity)",
      "(?:axis)?"),
  /** As in {@code X gyro} or {@code roll_rate}. */
  AXIS_FIRST(
      "(?:imu\\d?|raw)?", "(?:axis)?(?:gyro?|gyroscope|rate|ang(?:ular)?vel(?:ocity)?)(?:raw)?"),
  /** As in {@code raw_gyro_x} or {@code motionRotationRateX}. */
  AMONG_WORDS(
      ".*(?:gyr|rot(?:ation)?(?:al)?(?:rate|vel|speed)|ang(?:ular)?(?:vel|rate|speed)|omega).*?",
      RateName.SUFFIX),
  /** As in {@code imu_gx}, RunCam's {@code rx} or WitMotion's {@code AsX}. */
  SHORT("(?:(?:imu|mpu|icm|bmi|lsm)\\d*|raw|sensor|body|cal|filt)?(?:g|w|r|as)", RateName.SUFFIX),
  BARE("", "(?:axis)?");

  private static final String SUFFIX =
      "(?:axis)?(?:raw|filt\\w*|(?:un)?cal\\w*|m?dps|(?:deg|rad)\\w*|\\d)?";
  private static final List<String> AXES =
      List.of("x", "y", "z", "0", "1", "2", "roll", "pitch", "yaw");

  /** What loggers write beside a gyro's rates, under names that are much the same. */
  private static final Pattern NO_RATE =
      Pattern.compile(
          "bias|drift|offset|cov|std|variance|noise|temp|acc|mag|angle|integ|delta|time|setpoint");

  /** A column, its axis from 0 to 2, and its name without the axis. */
  record Match(Column column, int axis, String family) {}

  private final Pattern pattern;

  RateName(String before, String after) {
    // A digit alone is a column's number, and roll alone is an angle.
    String axes = before.isEmpty() ? "[xyz]" : String.join("|", "[xyz012]", "roll", "pitch", "yaw");
    pattern = Pattern.compile("(" + before + ")(" + axes + ")(" + after + ")");
  }

  Optional<Match> match(Column column) {
    Matcher name = pattern.matcher(column.name());
    return name.matches() && !NO_RATE.matcher(column.name()).find()
        ? Optional.of(
            new Match(column, AXES.indexOf(name.group(2)) % 3, name.group(1) + "/" + name.group(3)))
        : Optional.empty();
  }
}
