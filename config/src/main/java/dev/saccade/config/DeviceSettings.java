package dev.saccade.config;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;

/** The {@code [device]} table. */
public record DeviceSettings(
    @Key(
            or = MachineDefaults.HOST_NAME,
            local = true,
            doc = "The name in this device's topics. It must be unique on the broker.")
        String id,
    @Key(
            or = MachineDefaults.STATE_FOLDER,
            doc =
                "Where updates, the gyro's calibration and the spool are kept: `/var/lib/saccade` for the service, else `~/.local/state/saccade`.")
        Path stateDir,
    @Key(or = "1000", min = 50, max = 3_600_000, doc = "The time between telemetry messages.")
        int telemetryIntervalMs,
    @Key(
            or = "10000",
            min = 250,
            max = 600_000,
            doc = "A stage that is stuck for this long is restarted. The camera has its own limit.")
        int stageTimeoutMs,
    @Key(
            or = "250",
            min = 1,
            max = 60_000,
            doc = "The wait before a failed stage restarts. It doubles, up to 64 times this.")
        int restartDelayMs,
    @Key(
            or = "78",
            min = 0,
            max = 150,
            doc = "From this temperature the governor lowers the effort.")
        double hotCelsius,
    @Key(
            local = true,
            doc =
                "The groups whose layers of settings this device takes, at most 8. Where two set one key, the later wins.")
        List<String> groups) {

  // Each group costs two subscriptions, and AWS IoT allows 50 on a connection.
  private static final int MAX_GROUPS = 8;
  // No dots: RabbitMQ turns them into slashes.
  private static final Pattern GROUP = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  public DeviceSettings {
    requireValidId("device.id", id);
    groups = List.copyOf(new LinkedHashSet<>(groups));
    groups.forEach(group -> requireValidGroup("each of device.groups", group));
    if (groups.size() > MAX_GROUPS) {
      throw new InputException("device.groups may list " + MAX_GROUPS + " groups; list fewer");
    }
  }

  /** A device in no group. */
  public DeviceSettings(
      String id,
      Path stateDir,
      int telemetryIntervalMs,
      int stageTimeoutMs,
      int restartDelayMs,
      double hotCelsius) {
    this(id, stateDir, telemetryIntervalMs, stageTimeoutMs, restartDelayMs, hotCelsius, List.of());
  }

  /** Returns the name, or throws an {@link InputException} that calls it {@code what}. */
  public static String requireValidGroup(String what, String name) {
    if (!GROUP.matcher(name).matches()) {
      throw new InputException(
          what
              + " must be 1 to 64 letters, digits, dashes or underscores, and start with a letter or digit; it is "
              + Messages.quote(name));
    }
    return name;
  }

  /** True if the text is safe as a topic level and a file name, and is not the fleet's address. */
  public static boolean isValidId(String id) {
    return ID.matcher(id).matches() && !id.equals("all");
  }

  /** Returns the id, or throws an {@link InputException} that calls it {@code what}. */
  public static String requireValidId(String what, String id) {
    if (!isValidId(id)) {
      throw new InputException(
          what
              + " must be 1 to 64 letters, digits, dots, dashes or underscores, start with a letter or digit, and not be \"all\"; it is "
              + Messages.quote(id));
    }
    return id;
  }
}
