package dev.saccade.hal.board;

import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.board.gyro.I2cBus;
import dev.saccade.hal.board.gyro.I2cGyro;
import dev.saccade.hal.board.pi4j.Pi4jBus;
import dev.saccade.hal.board.rpicam.RpicamCamera;
import dev.saccade.hal.board.v4l2.V4l2Camera;
import dev.saccade.hal.internal.Turn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.tinylog.Logger;

/**
 * An {@code rpicam} or {@code v4l2:} camera, and the gyro on the I2C bus. Both use the system's
 * clock.
 */
public final class BoardSensors implements Sensors {
  private static final String V4L2 = "v4l2:";

  private final Settings settings;

  public BoardSensors(Settings settings) {
    this.settings = settings;
  }

  @Override
  public Camera openCamera() throws IOException {
    String source = settings.camera().source();
    Turn turn = Turn.of(settings.picture());
    return source.startsWith(V4L2)
        ? V4l2Camera.open(
            source.substring(V4L2.length()),
            settings.camera(),
            settings.board().pixelFormat(),
            turn)
        : RpicamCamera.open(settings.camera(), Board.cameraRowAlignment(), turn);
  }

  @Override
  public Optional<Gyro> openGyro() throws IOException {
    Path device = i2cDevice();
    // Pi4J's I2C library is built for ARM boards only, and on a PC bus 1 is often a monitor's.
    if (Board.model().isEmpty() || !Files.exists(device)) {
      return Optional.empty();
    }
    if (!Files.isWritable(device)) {
      throw new IOException(device + " may not be opened by this user: join the group 'i2c'");
    }
    I2cBus bus;
    try {
      bus = Pi4jBus.open(settings.board().i2cBus());
    } catch (IOException e) {
      throw new IOException(
          "Pi4J cannot use "
              + device
              + " ("
              + e.getMessage()
              + "): set gyro.enabled to false to do without a gyro",
          e);
    }
    Optional<Gyro> gyro = I2cGyro.open(bus, settings.board().gyroRangeDps());
    if (gyro.isEmpty()) {
      obstacles().ifPresent(what -> Logger.info("There is no gyro to use: {}", what));
    }
    return gyro;
  }

  private Optional<String> obstacles() {
    int number = settings.board().i2cBus();
    try (I2cBus bus = Pi4jBus.open(number)) {
      return I2cGyro.obstacles(bus, number);
    } catch (IOException e) {
      return Optional.of(i2cDevice() + " cannot be used (" + e.getMessage() + ")");
    }
  }

  /** What to do when {@link #openGyro} has found none. */
  public String howToAddGyro() {
    if (Board.model().isEmpty()) {
      return "a gyro needs a Raspberry Pi's I2C bus";
    }
    return Files.exists(i2cDevice())
        ? "no MPU-6050, ICM-42688-P or LSM6DSOX answers on "
            + i2cDevice()
            + "; "
            + obstacles().orElse("check that SDA is on pin 3 and SCL on pin 5")
        : "there is no " + i2cDevice() + "; run 'sudo raspi-config nonint do_i2c 0'";
  }

  private Path i2cDevice() {
    return Path.of("/dev/i2c-" + settings.board().i2cBus());
  }
}
