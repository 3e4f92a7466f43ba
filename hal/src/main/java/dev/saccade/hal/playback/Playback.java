package dev.saccade.hal.playback;

import dev.saccade.config.GyroSettings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.Sensors;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Footage as a camera and a gyro. Its time starts when the first frame is read. */
public final class Playback implements Sensors {
  private final Footage footage;
  private final Playhead playhead;
  private final List<SensorFault> faults;
  private final GyroClock gyroClock;

  private Playback(
      Footage footage, Playhead playhead, List<SensorFault> faults, GyroClock gyroClock) {
    this.gyroClock = gyroClock;
    this.footage = footage;
    this.playhead = playhead;
    this.faults = List.copyOf(faults);
  }

  /** As fast as it is read, with the footage's own timestamps: the same every time. */
  public static Sensors direct(Footage footage) {
    return new Playback(footage, new Playhead(null, false), List.of(), GyroClock.SHARED);
  }

  /** With timestamps moved onto {@code clock}; if paced, each frame waits for its time. */
  public static Sensors live(
      Footage footage, MonotonicClock clock, boolean paced, List<SensorFault> faults) {
    return new Playback(footage, new Playhead(clock, paced), faults, GyroClock.SHARED);
  }

  /** The same, for a gyro whose clock is as far from the camera's as {@code gyro} says. */
  public static Sensors live(
      Footage footage,
      MonotonicClock clock,
      boolean paced,
      List<SensorFault> faults,
      GyroSettings gyro) {
    GyroClock gyroClock =
        new GyroClock(
            Math.round(1e6 * gyro.timeOffsetMs().orElse(0.0)),
            Math.round(gyro.clockDriftPpm().orElse(0.0)));
    return new Playback(footage, new Playhead(clock, paced), faults, gyroClock);
  }

  @Override
  public Camera openCamera() throws IOException {
    return new PlayedCamera(footage, playhead, faults);
  }

  @Override
  public Optional<Gyro> openGyro() throws IOException {
    return footage.openTrack().map(track -> new PlayedGyro(track, playhead, faults, gyroClock));
  }
}
