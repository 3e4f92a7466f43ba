package dev.saccade.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The {@code [sim]} table: the simulated camera and its gyro. */
public record SimSettings(
    @Key(or = "handheld", doc = "How the simulated camera moves.") Profile profile,
    @Key(or = "1", min = 0, max = 8, doc = "Scales the profile's angles.") double strength,
    @Key(or = "1", doc = "The same seed gives the same frames and gyro readings.") long seed,
    @Key(doc = "A video to film in place of the built-in scene.") Optional<Path> scene,
    @Key(or = "4", min = 0, max = 64, doc = "Cars and walkers in the built-in scene.") int objects,
    @Key(or = "1", min = 0, max = 32, doc = "Sensor noise, as a standard deviation in grey levels.")
        double noise,
    @Key(or = "0", min = 0, max = 200, doc = "The rolling shutter's time from top to bottom.")
        double readoutMs,
    @Key(or = "false", doc = "Flips the picture left to right.") boolean mirrored,
    @Key(min = 0, max = 1_000_000, doc = "When the light changes, in seconds.")
        Optional<Double> lightStepS,
    @Key(or = "0.6", min = 0, max = 8, doc = "What the light is then multiplied by.")
        double lightGain,
    @Key(or = "x,y,z", doc = "How the gyro is mounted, in the form of `gyro.axes`.")
        String gyroAxes,
    @Key(or = "500", min = 10, max = 8000, doc = "Gyro samples a second.") int gyroRateHz,
    @Key(or = "0,0,0", length = 3, min = -10, max = 10, doc = "The gyro's bias in rad/s.")
        List<Double> gyroBias,
    @Key(or = "0.002", min = 0, max = 100, doc = "The gyro's noise in rad/s.") double gyroNoise,
    @Key(
            or = "0",
            min = -5000,
            max = 5000,
            doc = "How far the gyro's clock is ahead of the camera's.")
        double gyroOffsetMs,
    @Key(
            or = "0",
            min = -50_000,
            max = 50_000,
            doc = "How fast that lead grows: 417 is 25 ms a minute.")
        double gyroDriftPpm) {

  public SimSettings {
    gyroAxes = GyroSettings.checkAxes("sim.gyro_axes", gyroAxes);
  }

  /** How the simulated camera moves. */
  public enum Profile {
    STILL,
    PAN,
    HANDHELD,
    VIBRATION
  }
}
