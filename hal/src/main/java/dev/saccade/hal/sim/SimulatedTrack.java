package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.playback.Footage;

/** The gyro's readings of the camera's path: in its own axes, on its own clock, with its flaws. */
final class SimulatedTrack implements Footage.Track {
  private static final double FULL_SCALE = Math.toRadians(2000);

  private final SimSettings settings;
  private final CameraPath path;
  private final Mounting mounting;
  private final double[] camera = new double[3];
  private final double[] sensor = new double[3];
  private final int[] reading = new int[3];
  private long next = Long.MIN_VALUE;

  SimulatedTrack(SimSettings settings, CameraPath path, Mounting mounting) {
    this.settings = settings;
    this.path = path;
    this.mounting = mounting;
  }

  @Override
  public void read(long from, long to, Gyro.Sink sink) {
    long period = 1_000_000_000L / settings.gyroRateHz();
    for (next = Math.max(next, Math.ceilDiv(from, period)); next * period <= to; next++) {
      long timestamp = next * period;
      double ahead = timestamp / 1e9 - settings.gyroOffsetMs() / 1e3;
      path.rates(ahead / (1 + settings.gyroDriftPpm() / 1e6), camera);
      mounting.toSensor(camera, sensor);
      int flags = 0;
      for (int axis = 0; axis < 3; axis++) {
        double noise = settings.gyroNoise() * Noise.normal(~settings.seed(), 3 * next + axis);
        double rate = sensor[axis] + settings.gyroBias().get(axis) + noise;
        flags |= Math.abs(rate) >= FULL_SCALE ? Gyro.SATURATED : 0;
        reading[axis] =
            (int) Math.round(Math.clamp(rate, -FULL_SCALE, FULL_SCALE) * Gyro.UNITS_PER_RADIAN);
      }
      sink.sample(timestamp, reading[0], reading[1], reading[2], flags);
    }
  }
}
