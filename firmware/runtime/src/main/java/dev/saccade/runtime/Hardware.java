package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.MotionHints;
import dev.saccade.hal.Health;
import dev.saccade.hal.Led;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.Trigger;
import dev.saccade.hal.WallClock;
import dev.saccade.hal.board.Board;
import dev.saccade.hal.source.SensorFactory;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;
import org.tinylog.Logger;

/** Where the device gets its parts. A test overrides the ones that are to misbehave. */
class Hardware {
  Sensors openSensors(Settings settings) throws IOException {
    return SensorFactory.open(settings);
  }

  Encoder openEncoder(EncoderConfig config, MotionHints hints, Consumer<EncodedFrame> sink) {
    return Encoder.open(config, hints, sink);
  }

  Led openLed(Settings settings) {
    return Board.openLed(settings);
  }

  Trigger openTrigger(Settings settings) {
    return Board.openTrigger(settings);
  }

  Health health() {
    return Board.health();
  }

  MonotonicClock clock() {
    return MonotonicClock.SYSTEM;
  }

  WallClock wallClock() {
    return WallClock.SYSTEM;
  }

  Map<String, String> environment() {
    return System.getenv();
  }

  void collectGarbage() {
    System.gc();
  }

  void warn(String line) {
    Logger.warn("{}", line);
  }
}
