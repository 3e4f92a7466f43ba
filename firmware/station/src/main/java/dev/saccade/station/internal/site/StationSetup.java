package dev.saccade.station.internal.site;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Secret;
import dev.saccade.config.TextFile;
import dev.saccade.station.internal.live.CameraPattern;
import dev.saccade.station.receive.RecordingRules;
import dev.saccade.station.view.Viewer;
import dev.saccade.station.view.ViewerOptions;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Checks a station's settings as a whole, and fills in the defaults. */
public final class StationSetup {
  public static final int DEFAULT_RTSP_PORT = 8554;
  public static final int DEFAULT_SEGMENT_SECONDS = 300;

  private static final double USUAL_MARGIN_SECONDS = 5;
  private static final double MAX_MARGIN_SECONDS = 300;
  private static final int MAX_SEGMENT_SECONDS = 3600;
  private static final int MAX_PORT = 65_535;
  private static final int MAX_PASSWORD_FILE_BYTES = 1024;

  /** Open files cannot be deleted, so each stays under this share of the cap. */
  private static final int FILES_IN_CAP = 200;

  private static final long LEAST_SEGMENT_BYTES = 250_000;

  private final StationSettings settings;

  private StationSetup(StationSettings settings) {
    this.settings = settings;
  }

  /** Throws {@link InputException}, which names the option or the line at fault. */
  public static StationOptions of(StationSettings settings, MqttSettings mqtt) {
    StationSetup setup = new StationSetup(settings);
    return new StationOptions(
        viewer(settings, mqtt),
        settings.read(StationKey.CAMERAS, StationSetup::pattern).orElse(CameraPattern.ALL),
        Optional.of(setup.storage()),
        Optional.of(setup.rtsp()));
  }

  /** The viewer's part alone. */
  public static ViewerOptions viewer(StationSettings settings, MqttSettings mqtt) {
    return new ViewerOptions(
        mqtt,
        address(settings, StationKey.LISTEN),
        settings.read(StationKey.PORT, StationSetup::port).orElse(Viewer.DEFAULT_PORT),
        settings.path(StationKey.TOKEN_FILE));
  }

  private StationOptions.Storage storage() {
    Path folder =
        settings
            .path(StationKey.DIR)
            .orElseThrow(
                () -> new InputException("name the folder for recordings: --dir, or station.dir"));
    RecordingRules.Cap keep =
        new RecordingRules.Cap(
            Duration.ofNanos(scaled(StationKey.KEEP_HOURS, 3600e9)),
            scaled(StationKey.KEEP_MB, 1e6));
    double seconds =
        settings
            .number(
                StationKey.SEGMENT_SECONDS,
                1,
                MAX_SEGMENT_SECONDS,
                "from 1 to " + MAX_SEGMENT_SECONDS)
            .orElse((double) DEFAULT_SEGMENT_SECONDS);
    RecordingRules.Cap segment =
        new RecordingRules.Cap(
            Duration.ofNanos(Math.min(keep.time().toNanos(), Math.round(seconds * 1e9))),
            Math.max(LEAST_SEGMENT_BYTES, keep.bytes() / FILES_IN_CAP));
    return new StationOptions.Storage(folder, new RecordingRules(segment, keep, margins()));
  }

  private long scaled(StationKey key, double unit) {
    return settings
        .number(key, Double.MIN_VALUE, Double.MAX_VALUE, "above zero")
        .map(value -> Math.round(value * unit))
        .orElse(Long.MAX_VALUE);
  }

  private Optional<RecordingRules.Margins> margins() {
    boolean onMotion = settings.read(StationKey.ON_MOTION, StationSetup::flag).orElse(false);
    var margins =
        new RecordingRules.Margins(
            margin(StationKey.PRE_ROLL, onMotion), margin(StationKey.POST_ROLL, onMotion));
    return onMotion ? Optional.of(margins) : Optional.empty();
  }

  private Duration margin(StationKey key, boolean onMotion) {
    Optional<Double> seconds = settings.number(key, 0, MAX_MARGIN_SECONDS, "from 0 to 300");
    if (seconds.isPresent() && !onMotion) {
      throw new InputException(
          settings.placeOf(key) + " needs --on-motion, or station.on_motion = true; add it");
    }
    return Duration.ofNanos(Math.round(seconds.orElse(USUAL_MARGIN_SECONDS) * 1e9));
  }

  private StationOptions.Rtsp rtsp() {
    InetAddress address = address(settings, StationKey.RTSP_LISTEN);
    Optional<Secret> password =
        settings.path(StationKey.RTSP_PASSWORD_FILE).map(StationSetup::password);
    if (password.isEmpty() && !address.isLoopbackAddress()) {
      throw new InputException(
          settings.placeOf(StationKey.RTSP_LISTEN)
              + " is not loopback, so RTSP needs a password:"
              + " add --rtsp-password-file, or station.rtsp_password_file");
    }
    int port = settings.read(StationKey.RTSP_PORT, StationSetup::port).orElse(DEFAULT_RTSP_PORT);
    return new StationOptions.Rtsp(new InetSocketAddress(address, port), password);
  }

  private static Secret password(Path file) {
    return TextFile.read(file, MAX_PASSWORD_FILE_BYTES)
        .strip()
        .lines()
        .findFirst()
        .map(line -> new Secret(line.strip()))
        .orElseThrow(() -> new InputException(file + " is empty; write the RTSP password in it"));
  }

  private static InetAddress address(StationSettings settings, StationKey key) {
    return settings.read(key, StationSetup::address).orElse(InetAddress.getLoopbackAddress());
  }

  private static InetAddress address(Object value) {
    try {
      if (value instanceof String name) {
        return InetAddress.getByName(name);
      }
    } catch (UnknownHostException _) {
      // Refused below.
    }
    throw new InputException(
        "takes an address of this machine, or 0.0.0.0, with no port; it is "
            + Messages.quote(value.toString()));
  }

  private static int port(Object value) {
    if ((value instanceof Long || value instanceof Integer)
        && value instanceof Number port
        && port.longValue() >= 0
        && port.longValue() <= MAX_PORT) {
      return port.intValue();
    }
    throw new InputException("must be from 1 to 65535, or 0 for any free port");
  }

  private static boolean flag(Object value) {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw new InputException("must be true or false, with no quotes");
  }

  private static CameraPattern pattern(Object value) {
    List<?> parts = value instanceof List<?> list ? list : List.of(value);
    if (!parts.stream().allMatch(String.class::isInstance)) {
      throw new InputException("must be a list of patterns, as in [\"gate-*\", \"yard\"]");
    }
    return new CameraPattern(
        parts.stream()
            .flatMap(part -> Arrays.stream(part.toString().split(",", -1)))
            .map(String::strip)
            .toList());
  }
}
