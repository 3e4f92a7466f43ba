package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills the real process at random moments of an update. {@code -Dkills=100} is the long form. */
class OtaKillTest {
  private static final int KILLS = Integer.getInteger("kills", 2);

  @TempDir Path folder;

  @Test
  void aKilledDeviceRestartsOnTheWholeOldOrTheWholeNewSettings() throws Exception {
    SigningKeys.generate(folder.resolve("fleet.key"), folder.resolve("fleet.pub"));
    Random random = new Random(Long.getLong("seed", 1));
    Map<String, Integer> tally = new TreeMap<>();
    try (Mosquitto broker = Mosquitto.start()) {
      MqttSettings mqtt = Settings.of("mqtt.url=" + broker.url()).mqtt();
      double span = timeOneUpdate(mqtt);
      long inForce = 1;
      for (long sent = 1; sent <= KILLS + 1; sent++) {
        try (DeviceProcess device = new DeviceProcess(folder, mqtt)) {
          UpdateState state = device.awaitState(_ -> true);
          assertTrue(state.version() == inForce || state.version() == sent, state.toString());
          inForce = state.version();
          Map<String, Object> running = device.awaitFrames();
          assertEquals(
              List.of(width(inForce), height(inForce)),
              List.of(running.get("width"), running.get("height")),
              state.toString());
          if (sent > 1) {
            tally.merge(moment(state, sent), 1, Integer::sum);
            // Keeps the kills spread over the update, however fast the machine is just now.
            span *= inForce == sent ? 0.85 : 1.05;
          }
          if (sent <= KILLS) {
            device.send(update(sent + 1));
            Thread.sleep(Duration.ofNanos((long) (random.nextDouble() * span)));
          }
        }
      }
    }
    System.out.println("Killed: " + tally);
  }

  private double timeOneUpdate(MqttSettings mqtt) throws IOException {
    try (DeviceProcess device = new DeviceProcess(folder, mqtt)) {
      device.awaitFrames();
      device.send(update(1));
      long start = System.nanoTime();
      device.awaitState(state -> state.status() == Status.APPLIED);
      return (double) (System.nanoTime() - start);
    }
  }

  private static String moment(UpdateState state, long sent) {
    if (state.highestVersion() < sent) {
      return "before the trial";
    }
    assertEquals(state.version() == sent ? Status.APPLIED : Status.ROLLED_BACK, state.status());
    return state.version() == sent ? "after the commit" : "during the trial";
  }

  private byte[] update(long version) {
    String overlay =
        "camera = {width = %d, height = %d}".formatted(width(version), height(version));
    return Envelope.sign(
            new Update(version, List.of(DeviceProcess.ID), overlay),
            SigningKeys.readPrivate(folder.resolve("fleet.key")))
        .bytes();
  }

  private static int width(long version) {
    return 66 + 2 * (int) (version % 31);
  }

  private static int height(long version) {
    return 50 + 2 * (int) (version % 29);
  }
}
