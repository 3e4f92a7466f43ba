package dev.saccade.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The {@code [sim]} table: the simulated camera and its gyro. */
public record SimSettings(
    @Key(or = "handheld", doc = "How the simulated camera moves.") Profile profile,
    @Key(or = "1", doc = "The same seed gives the same frames and gyro readings.") long seed,
    @Key(doc = "A video to film in place of the built-in scene.") Optional<Path> scene,
    @Key(or = "3", min = 0, max = 64, doc = "Moving objects in the scene.") int objects,
    @Key(
            or = "1.5",
            min = 0,
            max = 64,
            doc = "Sensor noise, as a standard deviation in grey levels.")
        double noise,
    @Key(or = "0,0,0", length = 3, min = -10, max = 10, doc = "The gyro's bias in rad/s.")
        List<Double> gyroBias,
    @Key(or = "0.002", min = 0, max = 100, doc = "The gyro's noise in rad/s.") double gyroNoise,
    @Key(
            or = "0",
            min = -5000,
            max = 5000,
            doc = "How far the gyro's clock is ahead of the camera's.")
        double gyroOffsetMs) {

  /** How the simulated camera moves. */
  public enum Profile {
    STILL,
    PAN,
    HANDHELD,
    VIBRATION
  }
}
