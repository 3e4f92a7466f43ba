package dev.saccade.config;

import java.util.List;
import java.util.Optional;

/** The {@code [board]} table: what is plugged in, and what is wired to the header. */
public record BoardSettings(
    @Key(
            or = "auto",
            doc =
                "What a `v4l2:` camera sends. `auto` takes the one that comes nearest to the size and rate, raw before MJPEG.")
        PixelFormat pixelFormat,
    @Key(
            or = "1",
            min = 0,
            max = 255,
            local = true,
            doc = "The I2C bus on which to look for a gyro.")
        int i2cBus,
    @Key(
            or = "500",
            min = 250,
            max = 2000,
            doc = "The gyro's range in degrees a second: 250, 500, 1000 or 2000.")
        int gyroRangeDps,
    @Key(min = 0, max = 53, local = true, doc = "The BCM number of the status LED's pin.")
        Optional<Integer> ledPin,
    @Key(min = 0, max = 53, local = true, doc = "The BCM number of the trigger input's pin.")
        Optional<Integer> triggerPin,
    @Key(
            or = "false",
            local = true,
            doc =
                "The trigger fires on going high, as a PIR sensor's output does, not on going low, as a button to ground does.")
        boolean triggerActiveHigh) {

  /** How a USB camera packs its frames. */
  public enum PixelFormat {
    AUTO,
    NV12,
    YUYV,
    MJPEG
  }

  public BoardSettings {
    if (!List.of(250, 500, 1000, 2000).contains(gyroRangeDps)) {
      throw new InputException(
          "board.gyro_range_dps must be 250, 500, 1000 or 2000, not " + gyroRangeDps);
    }
    if (ledPin.isPresent() && ledPin.equals(triggerPin)) {
      throw new InputException("board.trigger_pin is the same as board.led_pin; give each its own");
    }
  }
}
