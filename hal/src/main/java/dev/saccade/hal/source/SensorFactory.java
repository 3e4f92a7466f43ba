package dev.saccade.hal.source;

import dev.saccade.config.CameraSettings;
import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.board.BoardSensors;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.playback.Playback;
import dev.saccade.hal.playback.SensorFault;
import dev.saccade.hal.replay.Recording;
import dev.saccade.hal.sim.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The camera and gyro that {@code camera.source} names. */
public final class SensorFactory {
  private static final String SIM = "sim";
  private static final String REPLAY = "replay:";

  private SensorFactory() {}

  /** Touches no device: that waits until the camera or the gyro is opened. */
  public static Sensors open(Settings settings) {
    Sensors sensors = isPlayed(settings.camera()) ? play(settings) : new BoardSensors(settings);
    return settings.gyro().enabled() ? sensors : new CameraOnly(sensors);
  }

  /** Whether the source is a replay or the simulator, and so can wait for its reader. */
  public static boolean isPlayed(CameraSettings camera) {
    return camera.source().equals(SIM) || camera.source().startsWith(REPLAY);
  }

  /** The settings, with the calibration that they leave unset taken from a replay's own. */
  public static Settings withSourceGyro(Settings settings) {
    return recording(settings.camera()).map(found -> found.calibrate(settings)).orElse(settings);
  }

  /** As {@link #withSourceGyro}, and with the simulator's true calibration: for a recording. */
  public static Settings withBestKnownGyro(Settings settings) {
    return settings.camera().source().equals(SIM)
        ? settings.with(simulator(settings).trueCalibration().toArray(String[]::new))
        : withSourceGyro(settings);
  }

  private static Sensors play(Settings settings) {
    CameraSettings camera = settings.camera();
    List<SensorFault> faults = camera.faults().stream().map(SensorFault::parse).toList();
    Footage footage =
        recording(camera)
            .map(found -> found.footage(settings.gyroLog(), camera.loop()))
            .orElseGet(() -> simulator(settings));
    return Playback.live(
        footage, MonotonicClock.SYSTEM, camera.paced(), faults, withBestKnownGyro(settings).gyro());
  }

  private static Simulator simulator(Settings settings) {
    CameraSettings camera = settings.camera();
    return new Simulator(
        VideoFormat.of(camera.width(), camera.height(), camera.fps()), settings.sim());
  }

  private static Optional<Recording> recording(CameraSettings camera) {
    return camera.source().startsWith(REPLAY)
        ? Optional.of(Recording.open(Path.of(camera.source().substring(REPLAY.length()))))
        : Optional.empty();
  }

  private record CameraOnly(Sensors both) implements Sensors {
    @Override
    public Camera openCamera() throws IOException {
      return both.openCamera();
    }

    @Override
    public Optional<Gyro> openGyro() {
      return Optional.empty();
    }
  }
}
