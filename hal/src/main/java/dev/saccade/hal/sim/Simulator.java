package dev.saccade.hal.sim;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.SimSettings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.playback.Playback;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A simulated camera with its gyro. As {@link Sensors} it is unpaced and starts at time zero; a
 * {@link Playback} paces it. The same settings give the same frames and samples.
 */
public final class Simulator implements Sensors, Footage {
  /** The focal length of a Camera Module 3, as a share of the picture's width. */
  private static final double FOCAL_SHARE = 940.0 / 1280;

  private final VideoFormat format;
  private final SimSettings settings;
  private final CameraPath path;
  private final Mounting mounting;
  private final Sensors direct = Playback.direct(this);

  /** The camera has the size and rate of {@code format}, and the colour space of its scene. */
  public Simulator(VideoFormat format, SimSettings settings) {
    this.format = format;
    this.settings = settings;
    this.path = new CameraPath(settings.profile(), settings.strength(), settings.seed());
    this.mounting = Mounting.parse(settings.gyroAxes());
  }

  /** The true focal length. */
  public double focalLengthPx() {
    return FOCAL_SHARE * Math.max(format.width(), format.height());
  }

  /** The {@code gyro.axes} that are true of the picture as it comes out, mirrored or not. */
  public String trueAxes() {
    return (settings.mirrored() ? mounting.inMirror() : mounting).toString();
  }

  /** The true calibration, as {@code KEY=VALUE} texts for the keys of {@link GyroSettings}. */
  public List<String> trueCalibration() {
    return List.of(
        "gyro.focal_length_px=" + focalLengthPx(),
        "gyro.axes=" + trueAxes(),
        "gyro.time_offset_ms=" + settings.gyroOffsetMs(),
        "gyro.clock_drift_ppm=" + settings.gyroDriftPpm(),
        "gyro.bias=" + settings.gyroBias(),
        "gyro.readout_ms=" + settings.readoutMs());
  }

  @Override
  public Camera openCamera() throws IOException {
    return direct.openCamera();
  }

  @Override
  public Optional<Gyro> openGyro() throws IOException {
    return direct.openGyro();
  }

  @Override
  public Reel openReel() throws IOException {
    Scene scene =
        settings.scene().isPresent()
            ? new ClipScene(settings.scene().get(), format)
            : new StreetScene(format, settings.objects(), settings.seed());
    return new SimulatedReel(format, settings, focalLengthPx(), path, scene);
  }

  @Override
  public Optional<Track> openTrack() {
    return Optional.of(new SimulatedTrack(settings, path, mounting));
  }

  @Override
  public boolean dropsLateFrames() {
    return true;
  }

  @Override
  public OptionalDouble knownFocalLengthPx() {
    return OptionalDouble.of(focalLengthPx());
  }
}
