package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Slot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills the real process at random moments of an update, which goes to each layer in turn. {@code
 * -Dkills=100} is the long form.
 */
class OtaKillTest {
  private static final int KILLS = Integer.getInteger("kills", 2);
  // Each layer sets a key of its own, which telemetry shows in this field.
  private static final List<Slot> SLOTS =
      List.of(Slot.WHOLE, Slot.FLEET, Slot.ofGroup("north"), Slot.DEVICE);
  private static final List<String> KEYS =
      List.of("device.telemetry_interval_ms", "camera.width", "camera.height", "encoder.preset");
  private static final List<String> FIELDS = List.of("interval_ms", "width", "height", "preset");
  private static final List<Integer> OWN_VALUES = List.of(100, 64, 48);

  @TempDir Path folder;

  @Test
  void aKilledDeviceRestartsOnTheWholeOldOrTheWholeNewSettings() throws Exception {
    SigningKeys.generate(folder.resolve("fleet.key"), folder.resolve("fleet.pub"));
    Random random = new Random(Long.getLong("seed", 1));
    Map<Slot, Long> applied = new HashMap<>();
    Map<String, Integer> tally = new TreeMap<>();
    try (Mosquitto broker = Mosquitto.start()) {
      MqttSettings mqtt = Settings.of("mqtt.url=" + broker.url()).mqtt();
      double span = timeOneUpdate(mqtt);
      long inForce = 1;
      for (long sent = 1; sent <= KILLS + 1; sent++) {
        try (DeviceProcess device = new DeviceProcess(folder, mqtt, "device.groups=north")) {
          UpdateState state = device.awaitState(_ -> true);
          assertTrue(state.version() == inForce || state.version() == sent, state.toString());
          inForce = state.version();
          applied.put(slotOf(inForce), inForce);
          Map<String, Object> running = device.awaitFrames();
          assertEquals(
              SLOTS.stream().map(slot -> valueOf(slot, applied.getOrDefault(slot, 0L))).toList(),
              FIELDS.stream().map(running::get).toList(),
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
    try (DeviceProcess device = new DeviceProcess(folder, mqtt, "device.groups=north")) {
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
    Slot slot = slotOf(version);
    Object value = valueOf(slot, version);
    String overlay =
        KEYS.get(SLOTS.indexOf(slot))
            + " = "
            + (value instanceof String ? "'" + value + "'" : value);
    return new Change(slot, new Update(version, List.of(DeviceProcess.ID), overlay))
        .sign(SigningKeys.readPrivate(folder.resolve("fleet.key")))
        .bytes();
  }

  private static Slot slotOf(long version) {
    return SLOTS.get((int) (version % SLOTS.size()));
  }

  private static Object valueOf(Slot slot, long version) {
    if (slot.equals(Slot.DEVICE)) {
      return version > 0 && version / SLOTS.size() % 2 == 0 ? "fast" : "balanced";
    }
    return OWN_VALUES.get(SLOTS.indexOf(slot)) + (version == 0 ? 0 : 2 + 2 * (int) (version % 31));
  }
}
