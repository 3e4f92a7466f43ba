package dev.saccade.runtime.doctor;

import dev.saccade.hal.Health;
import dev.saccade.hal.WallClock;
import dev.saccade.hal.internal.Dates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The machine itself: its supply, heat, memory, date and disk. */
final class BoardCheck {
  private static final String PART = "board";
  private static final long MEGABYTE = 1024 * 1024;

  /** What the firmware takes at 1080p. */
  private static final long WANTED_MEGABYTES = 200;

  private static final double WARM_CELSIUS = 75;

  private BoardCheck() {}

  static List<Finding> vitals(Optional<String> model, Health.Reading health) {
    List<String> facts = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    facts.add(model.orElse(System.getProperty("os.name") + " on " + System.getProperty("os.arch")));
    int cores = Runtime.getRuntime().availableProcessors();
    facts.add(cores + (cores == 1 ? " core" : " cores"));
    facts.add("Java " + System.getProperty("java.version"));

    Double celsius = health.temperatureCelsius();
    if (celsius != null) {
      facts.add(Math.round(celsius) + " C");
    }
    if (Boolean.TRUE.equals(health.underVoltage())) {
      findings.add(
          Finding.fault(
              PART,
              "the supply's voltage is too low: use a stronger supply and a short, thick cable"));
    } else if (Boolean.TRUE.equals(health.throttled())) {
      findings.add(Finding.fault(PART, "heat is slowing the CPU: fit a cooler, or shade the case"));
    } else if (celsius != null && celsius >= WARM_CELSIUS) {
      findings.add(
          Finding.note(
              PART, "the CPU is near the heat that slows it: fit a cooler, or shade the case"));
    }

    Long free = health.availableMemoryBytes();
    if (free != null) {
      facts.add(free / MEGABYTE + " MB free");
      if (free < WANTED_MEGABYTES * MEGABYTE) {
        findings.add(
            Finding.note(
                PART,
                "under "
                    + WANTED_MEGABYTES
                    + " MB of memory is free: stop other programs, or use a smaller picture"));
      }
    }
    findings.addFirst(Finding.ok(PART, String.join(", ", facts)));
    return findings;
  }

  static Optional<Finding> clock(WallClock clock) {
    Instant now = Instant.ofEpochMilli(clock.epochMillis());
    return Dates.isSet(now)
        ? Optional.empty()
        : Optional.of(
            Finding.note(
                PART,
                "the clock says "
                    + now
                    + ", so TLS certificates will be refused: run 'sudo timedatectl set-ntp true'"));
  }

  /** The folder need not exist yet, as long as it can be made. */
  static Optional<Finding> stateFolder(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return Files.isDirectory(existing) && Files.isWritable(existing)
        ? Optional.empty()
        : Optional.of(
            Finding.note(
                PART,
                folder
                    + " cannot be written, so updates and the calibration cannot be kept: run as its owner ('sudo -u saccade' for the service's), or set device.state_dir"));
  }
}
