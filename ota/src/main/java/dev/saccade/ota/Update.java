package dev.saccade.ota;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.TextFile;
import dev.saccade.ota.internal.JsonObject;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;

/**
 * What an envelope carries.
 *
 * @param devices ids, or {@link #EVERY_DEVICE}
 * @param config the whole overlay, as TOML
 * @param trustedKeys if present, the keys that sign updates once this one is applied
 */
public record Update(
    long version, List<String> devices, String config, Optional<List<PublicKey>> trustedKeys) {
  public static final String EVERY_DEVICE = "*";

  private static final int MAX_KEYS = 16;

  /** Throws an {@link InputException} for an update that no device would take. */
  public Update {
    if (version < 1 || version > JsonObject.MAX_WHOLE) {
      throw new InputException(
          "the version must be from 1 to " + JsonObject.MAX_WHOLE + ", not " + version);
    }
    if (devices.isEmpty()) {
      throw new InputException("the update names no device; list ids, or \"*\" for all");
    }
    devices = List.copyOf(devices);
    devices.stream()
        .filter(id -> !id.equals(EVERY_DEVICE))
        .forEach(id -> DeviceSettings.requireValidId("a device's id", id));
    int keys = trustedKeys.map(List::size).orElse(1);
    if (keys == 0) {
      throw new InputException("the rotation would leave no trusted key; list at least one");
    }
    if (keys > MAX_KEYS) {
      throw new InputException("the rotation lists more than " + MAX_KEYS + " keys; list fewer");
    }
  }

  /** An update that leaves the keys as they are. */
  public Update(long version, List<String> devices, String config) {
    this(version, devices, config, Optional.empty());
  }

  /** Reads and checks an overlay file; the other arguments are as for the constructor. */
  public static Update ofFile(
      long version,
      List<String> devices,
      Path overlay,
      SettingsLayers device,
      Optional<List<PublicKey>> trustedKeys) {
    String config = TextFile.read(overlay, Envelope.MAX_BYTES);
    device.withOverlay(config, overlay.toString()).resolve();
    return new Update(version, devices, config, trustedKeys);
  }

  public boolean isFor(String deviceId) {
    return devices.contains(EVERY_DEVICE) || devices.contains(deviceId);
  }

  /** Leaves out the overlay, which may hold a password. */
  @Override
  public String toString() {
    return "update " + version;
  }
}
