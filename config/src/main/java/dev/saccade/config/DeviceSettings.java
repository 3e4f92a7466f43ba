package dev.saccade.config;

import java.nio.file.Path;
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
        double hotCelsius) {

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  public DeviceSettings {
    requireValidId("device.id", id);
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
