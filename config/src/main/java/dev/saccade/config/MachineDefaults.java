package dev.saccade.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The defaults that differ from machine to machine. A {@link Key} names them in words. */
final class MachineDefaults {
  static final String HOST_NAME = "the host name";
  static final String STATE_FOLDER = "the user's state folder";

  private MachineDefaults() {}

  static boolean isOne(String text) {
    return text.equals(HOST_NAME) || text.equals(STATE_FOLDER);
  }

  static String expand(String text) {
    return switch (text) {
      case HOST_NAME -> hostName();
      case STATE_FOLDER -> stateFolder();
      default -> text;
    };
  }

  // InetAddress would ask DNS, which stalls a board that boots with no network.
  private static String hostName() {
    try {
      String name = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
      return DeviceSettings.isValidId(name) ? name : "camera";
    } catch (IOException _) {
      return "camera";
    }
  }

  private static String stateFolder() {
    String systemd = System.getenv().getOrDefault("STATE_DIRECTORY", "");
    if (!systemd.isEmpty()) {
      return systemd;
    }
    String home = System.getenv().getOrDefault("XDG_STATE_HOME", "");
    return (home.isEmpty() ? "~/.local/state" : home) + "/saccade";
  }
}
