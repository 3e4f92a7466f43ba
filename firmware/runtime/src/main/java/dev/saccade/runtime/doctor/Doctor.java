package dev.saccade.runtime.doctor;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.WallClock;
import dev.saccade.hal.board.Board;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.link.Connection;
import dev.saccade.link.Topics;
import dev.saccade.link.internal.mqtt.RetainCheck;
import dev.saccade.runtime.file.EncoderConfigs;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Runs every check, whatever the ones before it found. It publishes and stores nothing. */
public final class Doctor {
  private static final Duration BROKER_WAIT = Duration.ofSeconds(5);

  private Doctor() {}

  /** Reports each finding as it is made. */
  public static void examine(Settings settings, Consumer<Finding> report)
      throws InterruptedException {
    examineRunning(settings, report);
    checkPins(settings, report);
    try {
      new SensorCheck(settings, SensorFactory.open(settings), MonotonicClock.SYSTEM)
          .run()
          .forEach(report);
    } catch (IOException | InputException e) {
      report.accept(Finding.fault("camera", e));
    }
    report.accept(kernels(EncoderConfigs.kernels(settings)));
    report.accept(broker(settings, BROKER_WAIT));
  }

  /** Only the checks that are safe beside a running device: they open nothing that it holds. */
  public static void examineRunning(Settings settings, Consumer<Finding> report) {
    BoardCheck.vitals(Board.model(), Board.health().read()).forEach(report);
    BoardCheck.clock(WallClock.SYSTEM).ifPresent(report);
    BoardCheck.stateFolder(settings.device().stateDir()).ifPresent(report);
  }

  private static void checkPins(Settings settings, Consumer<Finding> report) {
    if (settings.board().ledPin().isPresent() || settings.board().triggerPin().isPresent()) {
      try {
        Board.checkPins(settings);
        report.accept(Finding.ok("pins", "the pins that are set can be claimed"));
      } catch (IOException e) {
        report.accept(Finding.fault("pins", e));
      }
    }
  }

  static Finding kernels(KernelChoice choice) {
    if (choice == KernelChoice.SCALAR) {
      return Finding.note(
          "kernels", "scalar, which is several times slower: set encoder.kernels to auto");
    }
    try {
      Class.forName("jdk.incubator.vector.ByteVector");
    } catch (ClassNotFoundException _) {
      return Finding.fault(
          "kernels",
          "this Java has no Vector API, so encoding is several times slower: start with the saccade command, on a full Java 25");
    }
    String chosen = Encoder.warmUp(choice);
    return chosen.contains("vector")
        ? Finding.ok("kernels", chosen)
        : Finding.note(
            "kernels",
            chosen
                + "; no vector kernel was faster: try again on an idle board, with a 64-bit Java and no SACCADE_JAVA_OPTS");
  }

  static Finding broker(Settings settings, Duration wait) throws InterruptedException {
    MqttSettings mqtt = settings.mqtt();
    // An id of its own, or the broker would drop the running service's connection.
    try (Connection connection = Connection.open(mqtt, Connection.uniqueId("doctor"))) {
      if (!connection.awaitConnected(wait)) {
        return Finding.fault("broker", connection.state().problem());
      }
    } catch (InputException e) {
      return Finding.fault("broker", e);
    }
    return RetainCheck.problem(
            mqtt, Connection.uniqueId("doctor"), Topics.of(settings.device().id()))
        .map(problem -> Finding.fault("broker", problem))
        .orElse(Finding.ok("broker", mqtt.url() + " accepts the connection"));
  }
}
