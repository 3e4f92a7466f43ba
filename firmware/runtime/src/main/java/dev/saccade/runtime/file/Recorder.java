package dev.saccade.runtime.file;

import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.replay.RecordingWriter;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.runtime.system.StopSignal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Writes a recording from the camera and the gyro that the settings name. */
public final class Recorder implements AutoCloseable {
  private final Camera camera;
  private final int timeoutMillis;
  private final Progress progress;
  private final ScheduledThreadPoolExecutor watchdog =
      new ScheduledThreadPoolExecutor(
          1, Thread.ofPlatform().name("saccade-record-watchdog").daemon().factory());
  private @Nullable Gyro gyro;
  private volatile boolean silent;

  private Recorder(Camera camera, int timeoutMillis, Progress progress) {
    this.camera = camera;
    this.timeoutMillis = timeoutMillis;
    this.progress = progress;
    watchdog.setRemoveOnCancelPolicy(true);
  }

  /** Records until a limit, the source's end or Ctrl-C. What was written before a failure plays. */
  public static void record(
      Settings settings, Path folder, long maxNanos, long maxFrames, Progress progress)
      throws IOException {
    // Nobody watches a recording being made, so a source that can hurry does.
    // A replay turns the frames itself, so the sensor must not.
    Sensors sensors =
        SensorFactory.open(
            settings.with("camera.paced=false", "picture.rotation=0", "picture.mirror=false"));
    if (!settings.picture().masks().isEmpty()) {
      progress.warn(
          "a recording holds the sensor's own frames, so picture.masks hides nothing in it");
    }
    try (StopSignal stop = new StopSignal();
        Recorder recorder =
            new Recorder(sensors.openCamera(), settings.camera().timeoutMs(), progress)) {
      recorder.openGyro(sensors);
      Settings calibrated = SensorFactory.withBestKnownGyro(settings);
      Frame frame = new Frame(recorder.camera.format());
      if (!recorder.read(frame)) {
        throw new IOException("the camera gave no frame: check camera.source");
      }
      try (RecordingWriter writer = RecordingWriter.create(folder, frame.format())) {
        if (recorder.gyro != null) {
          writer.writeCalibration(calibrated.gyro(), frame);
        }
        recorder.copy(frame, writer, maxNanos, maxFrames, stop);
      }
    }
  }

  private void openGyro(Sensors sensors) {
    try {
      gyro = sensors.openGyro().orElse(null);
    } catch (IOException e) {
      progress.warn("recording without a gyro: " + e.getMessage());
    }
  }

  private void copy(
      Frame frame, RecordingWriter writer, long maxNanos, long maxFrames, StopSignal stop)
      throws IOException {
    long start = frame.timestamp();
    long period = frame.format().frameNanos();
    long frames = 0;
    do {
      writer.write(frame);
      drainGyro(writer);
      frames++;
      progress.update(
          frames, frames * frame.format().frameBytes(), frame.timestamp() - start + period);
    } while (frames < maxFrames
        && !stop.raised()
        && read(frame)
        && frame.timestamp() - start + period / 2 < maxNanos);
    drainGyro(writer);
    if (camera.framesLost() > 0) {
      progress.warn(
          camera.framesLost() + " frames were lost: use a faster disk or a smaller picture");
    }
  }

  private void drainGyro(Gyro.Sink sink) throws IOException {
    if (gyro == null) {
      return;
    }
    try {
      gyro.drain(sink);
    } catch (IOException e) {
      progress.warn("the gyro failed, so only video follows: " + e.getMessage());
      gyro.close();
      gyro = null;
    }
  }

  private boolean read(Frame frame) throws IOException {
    ScheduledFuture<?> alarm =
        watchdog.schedule(
            () -> {
              silent = true;
              camera.close();
              return null;
            },
            timeoutMillis,
            TimeUnit.MILLISECONDS);
    boolean got = camera.read(frame);
    alarm.cancel(false);
    if (silent) {
      throw new IOException(
          "the camera sent nothing for " + timeoutMillis + " ms: try `saccade doctor`");
    }
    return got;
  }

  @Override
  public void close() throws IOException {
    watchdog.shutdownNow();
    try (camera) {
      if (gyro != null) {
        gyro.close();
      }
    }
  }
}
