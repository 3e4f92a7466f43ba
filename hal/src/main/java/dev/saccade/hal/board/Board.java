package dev.saccade.hal.board;

import dev.saccade.config.BoardSettings;
import dev.saccade.config.Settings;
import dev.saccade.hal.Health;
import dev.saccade.hal.Led;
import dev.saccade.hal.Trigger;
import dev.saccade.hal.board.pi4j.Pi4jPins;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.tinylog.Logger;

/** The machine that this runs on: what it is, how it is, and its LED and trigger. */
public final class Board {
  private static final Path DEVICE_TREE = Path.of("/proc/device-tree");

  private Board() {}

  /** Such as "Raspberry Pi 5 Model B Rev 1.0"; empty on a PC. */
  public static Optional<String> model() {
    return Optional.of(BoardHealth.text(DEVICE_TREE.resolve("model")))
        .filter(name -> !name.isEmpty());
  }

  public static Health health() {
    return new BoardHealth(Path.of("/"));
  }

  /** The status LED; {@link Led#NONE} when no pin is set, or it cannot be used, which is logged. */
  public static Led openLed(Settings settings) {
    try {
      return led(settings.board());
    } catch (IOException e) {
      Logger.warn(e.getMessage());
      return Led.NONE;
    }
  }

  /** The trigger input, or {@link Trigger#NONE} as for the LED. */
  public static Trigger openTrigger(Settings settings) {
    try {
      return trigger(settings.board());
    } catch (IOException e) {
      Logger.warn(e.getMessage());
      return Trigger.NONE;
    }
  }

  /** Claims the pins that are set and lets them go again. */
  public static void checkPins(Settings settings) throws IOException {
    led(settings.board()).close();
    trigger(settings.board()).close();
  }

  /** What the image processor rounds a row up to: the Pi 5's has a wider bus. */
  static int cameraRowAlignment() {
    return BoardHealth.text(DEVICE_TREE.resolve("compatible")).contains("bcm2712") ? 128 : 64;
  }

  private static Led led(BoardSettings settings) throws IOException {
    return settings.ledPin().isEmpty()
        ? Led.NONE
        : claim("board.led_pin", pins -> pins.openLed(settings.ledPin().orElseThrow()));
  }

  private static Trigger trigger(BoardSettings settings) throws IOException {
    return settings.triggerPin().isEmpty()
        ? Trigger.NONE
        : claim(
            "board.trigger_pin",
            pins ->
                pins.openTrigger(
                    settings.triggerPin().orElseThrow(), settings.triggerActiveHigh()));
  }

  private static <T> T claim(String key, Claim<T> claim) throws IOException {
    if (!model().orElse("").startsWith("Raspberry Pi")) {
      throw new IOException(key + " cannot be used, as this is no Raspberry Pi: leave it unset");
    }
    try {
      return claim.from(Pi4jPins.HEADER);
    } catch (IOException e) {
      throw new IOException(
          key
              + " cannot be used ("
              + e.getMessage()
              + "): join the group 'gpio', and choose a pin that no other program holds",
          e);
    }
  }

  private interface Claim<T> {
    T from(Pi4jPins pins) throws IOException;
  }
}
