package dev.saccade.motion.internal.calibration;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.GyroSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.TomlText;
import dev.saccade.motion.Axes;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.Grid;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import org.tomlj.TomlTable;

/**
 * Keeps the calibration across restarts, writing rarely to spare the SD card. A file that cannot be
 * read or written costs only the time to lock again.
 */
public final class CalibrationStore {
  public static final String FILE_NAME = "calibration.toml";

  private static final int FORMAT = 1;

  /** The first lock is rough, so a second write may follow soon; each wait is then longer. */
  private static final long FIRST_WAIT_NANOS = 60_000_000_000L;

  private static final long LONGEST_WAIT_NANOS = 24 * 60 * FIRST_WAIT_NANOS;
  private static final int WAIT_GROWTH = 8;

  private static final double FOCAL_TOLERANCE = 0.03;
  private static final double OFFSET_TOLERANCE_MS = 3;
  private static final double BIAS_TOLERANCE = 0.02;

  private final Path file;
  private final Grid grid;
  private @Nullable Calibration stored;
  private long nextWrite = Long.MIN_VALUE;
  private long waitNanos = FIRST_WAIT_NANOS;
  private boolean warned;

  public CalibrationStore(Path folder, Grid grid) {
    this.file = folder.resolve(FILE_NAME);
    this.grid = grid;
  }

  /** What an earlier run stored, with the focal length scaled to this picture's width. */
  public @Nullable Calibration load() {
    if (Files.exists(file)) {
      try {
        stored = read();
      } catch (InputException e) {
        Logger.warn("Calibrating afresh: {}", e.getMessage());
      }
    }
    return stored;
  }

  private Calibration read() {
    TomlTable table = TomlText.read(file);
    if (!(table.get("format") instanceof Long format && format == FORMAT)
        || !(table.get("width") instanceof Long width && width > 0)
        || !(table.get("values") instanceof TomlTable values)) {
      throw new InputException(file + " is not a calibration of format " + FORMAT);
    }
    GyroSettings gyro = SettingsLayers.DEFAULTS.withTable(values, file).resolve().gyro();
    Supplier<InputException> cut = () -> new InputException(file + " is incomplete");
    return new Calibration(
        Axes.parse(gyro.axes().orElseThrow(cut)),
        gyro.focalLengthPx().orElseThrow(cut) * grid.width() / width,
        gyro.timeOffsetMs().orElseThrow(cut),
        0,
        gyro.bias().orElseThrow(cut),
        gyro.readoutMs().orElseThrow(cut),
        gyro.distortion().orElseThrow(cut));
  }

  /** Writes a locked calibration if it differs enough from the stored one and the wait is over. */
  public void offer(Estimate estimate) {
    Calibration calibration = estimate.calibration();
    if (estimate.state() != CalibrationState.LOCKED
        || calibration == null
        || estimate.epoch() < nextWrite
        || (stored != null && isClose(stored, calibration))) {
      return;
    }
    nextWrite = estimate.epoch() + waitNanos;
    waitNanos = Math.min(WAIT_GROWTH * waitNanos, LONGEST_WAIT_NANOS);
    String text =
        "# Written by self-calibration. Delete it to start afresh.\n"
            + ("format = " + FORMAT + "\nwidth = " + grid.width() + "\n\n")
            + calibration.toToml().replace("[gyro]", "[values.gyro]");
    try {
      Files.createDirectories(file.resolveSibling(""));
      AtomicFile.write(file, text.getBytes(StandardCharsets.UTF_8));
      stored = calibration;
    } catch (IOException e) {
      if (!warned) {
        Logger.warn("The calibration is in use but cannot be stored in {}: {}", file, e.toString());
      }
      warned = true;
    }
  }

  private static boolean isClose(Calibration a, Calibration b) {
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(a.bias().get(axis) - b.bias().get(axis)) > BIAS_TOLERANCE) {
        return false;
      }
    }
    // A drifting clock's offset is of no use after a restart, and never stops changing.
    boolean sameClock =
        b.clockDriftPpm() != 0
            || Math.abs(a.timeOffsetMs() - b.timeOffsetMs()) <= OFFSET_TOLERANCE_MS;
    return sameClock
        && a.axes().equals(b.axes())
        && Math.abs(a.focalLengthPx() / b.focalLengthPx() - 1) <= FOCAL_TOLERANCE;
  }
}
