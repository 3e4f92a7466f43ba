package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.link.internal.mqtt.Credentials;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.runtime.doctor.Finding;
import dev.saccade.runtime.doctor.Finding.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Opens a device's keys and stored updates as the firmware does, and says what is wrong. */
public final class UpdateCheck {
  private static final String PART = "updates";

  private UpdateCheck() {}

  /** What a device would start on. It writes nothing. */
  public static Holdings inspect(SettingsLayers local) {
    return Holdings.inspect(local, startable(local.resolve()));
  }

  /** For the device that runs. */
  public static Holdings takeOver(SettingsLayers local) {
    return Holdings.takeOver(local, startable(local.resolve()), Disk.REAL);
  }

  /** Fails on what would end the firmware before it is within reach of an update. */
  private static Consumer<Settings> startable(Settings own) {
    return next -> {
      Credentials.check(next.mqtt());
      if (!next.camera().equals(own.camera())
          || !next.sim().equals(own.sim())
          || !next.gyroLog().equals(own.gyroLog())) {
        SensorFactory.open(next);
      }
    };
  }

  /** The rows of a {@code doctor} report. */
  public static List<Finding> examine(Holdings held) {
    List<Finding> findings = new ArrayList<>();
    if (!held.problem().isEmpty()) {
      findings.add(new Finding(Status.FAULT, PART, held.problem()));
    } else if (held.fingerprints().isEmpty()) {
      findings.add(
          new Finding(Status.NOTE, PART, "refused, as no key is trusted: set ota.trusted_keys"));
    } else {
      String text =
          "settings version %d; trusts %s"
              .formatted(held.lastGood().version(), String.join(", ", held.fingerprints()));
      findings.add(new Finding(Status.OK, PART, text));
    }
    if (!held.displaced().isEmpty()) {
      findings.add(
          new Finding(
              Status.NOTE, PART, held.displaced() + ": if it was renamed, push its updates again"));
    }
    try {
      Fallback.spareOf(held.own().mqtt()).ifPresent(Credentials::check);
    } catch (InputException e) {
      findings.add(
          new Finding(
              Status.FAULT, PART, "mqtt.fallback_url cannot be used: " + Messages.reason(e)));
    }
    return findings;
  }
}
