package dev.saccade.runtime.doctor;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.board.BoardSensors;
import dev.saccade.hal.internal.SensorView;
import dev.saccade.hal.source.SensorFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Runs the camera and the gyro together for a moment, since a played gyro follows its frames. */
final class SensorCheck {
  private static final String CAMERA = "camera";
  private static final String GYRO = "gyro";

  /** Long enough for the automatic exposure to settle. */
  private static final Duration RUN = Duration.ofMillis(1500);

  /** How often the gyro is read when there are no frames to pace it. */
  private static final int DRAINS_ALONE = 45;

  private static final int LEAST_FRAMES = 3;
  private static final double LEAST_RATE_SHARE = 0.8;

  /** Limited-range black is 16; noise adds a little. */
  private static final int BLACK = 24;

  private final Settings settings;
  private final Sensors sensors;
  private final MonotonicClock clock;
  private final GyroTally tally = new GyroTally();
  private @Nullable Gyro gyro;
  private @Nullable Finding gyroTrouble;

  SensorCheck(Settings settings, Sensors sensors, MonotonicClock clock) {
    this.clock = clock;
    this.settings = settings;
    this.sensors = sensors;
  }

  List<Finding> run() throws IOException, InterruptedException {
    openGyro();
    Finding camera;
    try (Gyro _ = gyro) {
      camera = checkCamera();
      if (camera.status() == Finding.Status.FAULT && gyro != null) {
        for (int i = 0; i < DRAINS_ALONE; i++) {
          Thread.sleep(RUN.dividedBy(DRAINS_ALONE));
          drainGyro();
        }
      }
    }
    return List.of(camera, gyroTrouble == null ? tally.verdict(gyroName()) : gyroTrouble);
  }

  private void openGyro() {
    try {
      gyro = sensors.openGyro().orElse(null);
      if (gyro == null) {
        gyroTrouble =
            Finding.note(GYRO, "none, so motion is found from the pictures alone: " + whyNoGyro());
      }
    } catch (IOException | InputException e) {
      gyroTrouble = Finding.fault(GYRO, e);
    }
  }

  private String whyNoGyro() {
    if (!settings.gyro().enabled()) {
      return "to use one, set gyro.enabled to true";
    }
    return isPlayed() ? "give the recording a gyro.csv" : new BoardSensors(settings).howToAddGyro();
  }

  private Finding checkCamera() {
    try (Camera camera = sensors.openCamera()) {
      Frame frame = new Frame(camera.format());
      int frames = 0;
      long first = 0;
      long last = 0;
      while ((frames < LEAST_FRAMES || last - first < RUN.toNanos()) && camera.read(frame)) {
        last = frame.timestamp();
        first = frames++ == 0 ? last : first;
        drainGyro();
      }
      if (frames < 2) {
        return Finding.fault(
            CAMERA,
            settings.camera().source()
                + " ended before its second frame: choose another camera.source");
      }
      // A frame that came but was not read in time says nothing against the camera.
      return judge(camera, frame, (frames - 1 + camera.framesLost()) * 1e9 / (last - first));
    } catch (IOException | InputException e) {
      return Finding.fault(CAMERA, e);
    }
  }

  private Finding judge(Camera camera, Frame frame, double rate) {
    VideoFormat format = frame.format();
    String seen =
        String.format(
            Locale.ROOT,
            "%s gives %dx%d at %.1f frames a second",
            settings.camera().source(),
            format.width(),
            format.height(),
            rate);
    if (camera instanceof SensorView module) {
      seen += module.view().map(view -> " from " + view).orElse("");
    }
    if (isPlayed()) {
      return Finding.note(
          CAMERA,
          seen + ", but is no real camera: for one, set camera.source to rpicam or v4l2:DEVICE");
    }
    if (meanLuma(frame) < BLACK) {
      return Finding.note(CAMERA, seen + ", all black: take off the lens cap, or light the scene");
    }
    if (format.width() != settings.camera().width()
        || format.height() != settings.camera().height()) {
      return Finding.note(
          CAMERA,
          seen + ", its nearest size: set camera.width and camera.height to one that it has");
    }
    if (rate < LEAST_RATE_SHARE * settings.camera().fps()) {
      return Finding.note(
          CAMERA,
          seen
              + ", not "
              + settings.camera().fps()
              + ": give it more light, or lower the size or camera.fps");
    }
    return Finding.ok(CAMERA, seen);
  }

  private void drainGyro() {
    try {
      if (gyro != null && gyroTrouble == null) {
        gyro.drain(tally);
        if (!isPlayed()) {
          tally.measureAge(clock.nanos());
        }
      }
    } catch (IOException | InputException e) {
      gyroTrouble = Finding.fault(GYRO, e);
    }
  }

  private String gyroName() {
    return isPlayed() ? "the played gyro" : String.valueOf(gyro);
  }

  private boolean isPlayed() {
    return SensorFactory.isPlayed(settings.camera());
  }

  private static long meanLuma(Frame frame) {
    int pixels = frame.format().width() * frame.format().height();
    long sum = 0;
    for (int i = 0; i < pixels; i++) {
      sum += frame.data()[i] & 0xff;
    }
    return sum / pixels;
  }
}
