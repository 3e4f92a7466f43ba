package dev.saccade.ota;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Disk;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random histories of one device: the real agent and files, with a modelled broker and camera.
 * After each, the device streams, and takes the next good update or names the local step that it
 * needs. {@code -Dhistories=2000} is the long form.
 */
class ModelTest {
  private static final int HISTORIES = Integer.getInteger("histories", 25);
  private static final int EVENTS = 12;
  private static final int TRIAL_SECONDS = 35;
  private static final String MASKS = "picture.masks = [[0.1, 0.1, 0.2, 0.2]]\n";
  private static final List<String> SLOTS = List.of("", "fleet", "group/north", "device");
  private static final List<String> OVERLAYS =
      List.of(
          "encoder.bitrate_kbps = 500",
          "encoder.qp_max = 30",
          "encoder.qp_min = 35",
          "encoder.keyint = " + Bench.NO_FRAMES_KEYINT,
          "encoder.keyint = " + Bench.THROWING_KEYINT,
          "mqtt.url = '" + Bench.DEAD_BROKER + "'",
          "encoder.nonsense = 1");
  private static final List<String> OWN_FILES =
      List.of("", "encoder.qp_min = 40", "encoder.qp_max = 20", "device.groups = ['north']");

  @TempDir Path root;

  @Test
  void afterAnyHistoryTheDeviceStreamsAndIsWithinReach() throws IOException {
    Map<String, Integer> endings = new TreeMap<>();
    for (int seed = 0; seed < HISTORIES; seed++) {
      World world = new World(Files.createDirectory(root.resolve("" + seed)), new Random(seed));
      try {
        endings.merge(world.live(), 1, Integer::sum);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + world.history, e);
      }
    }
    assertEquals(3, endings.size(), "every ending occurs: " + endings);
    System.out.println(endings);
  }

  /** A card that can be full, and whose process can be killed at any write. */
  private static final class Card implements Disk {
    boolean full;
    int stepsToKill = -1;

    @Override
    public void write(FileChannel file, ByteBuffer bytes) throws IOException {
      if (full) {
        throw new IOException("No space left on device");
      }
      Disk.super.write(file, bytes);
    }

    @Override
    public void sync(FileChannel file) {
      syncFolder(Path.of(""));
    }

    @Override
    public void syncFolder(Path folder) {
      if (stepsToKill-- == 0) {
        throw new FaultyDisk.Stopped();
      }
    }
  }

  private static final class World {
    final List<String> history = new ArrayList<>();

    private final Path folder;
    private final Random random;
    private final Card card = new Card();
    private final Map<String, byte[]> retained = new TreeMap<>();
    private final Map<String, KeyPair> keys = new HashMap<>();
    private final List<String> retired = new ArrayList<>();
    private KeyPair signer = Bench.KEY;
    private Bench device;
    private long version;
    private boolean masksAreOwed = true;

    World(Path folder, Random random) throws IOException {
      this.folder = folder;
      this.random = random;
      keys.put(SigningKeys.fingerprint(signer.getPublic()), signer);
      restart();
      push("device", "", null);
      run(TRIAL_SECONDS);
    }

    String live() throws IOException {
      for (int i = 0; i < EVENTS; i++) {
        try {
          happen();
          run(random.nextBoolean() ? 1 : TRIAL_SECONDS);
        } catch (FaultyDisk.Stopped _) {
          restart();
        }
        assertTrue(!masksAreOwed || !device.agent.settings().picture().masks().isEmpty(), "masks");
      }
      card.full = false;
      card.stepsToKill = -1;
      device.brokerDown = false;
      reconnect();
      run(SLOTS.size() * 2 * TRIAL_SECONDS);
      long frames = device.health().framesEncoded();
      run(1);
      assertTrue(device.health().framesEncoded() > frames && device.health().brokerConnected());
      String ending = followAdvice();
      push("device", "encoder.bitrate_kbps = 4321", null);
      run(TRIAL_SECONDS);
      assertEquals(Status.APPLIED, device.agent.state().status(), device.agent.state().reason());
      restart();
      assertEquals(4321, device.kbps());
      return ending;
    }

    /** Does only what the device's own report says. */
    private String followAdvice() throws IOException {
      String ending = "took it";
      for (int step = 0; step < 2; step++) {
        String problem = device.core.standing().problem();
        if (problem.contains("delete " + folder.resolve("state/ota"))) {
          for (Path file : stateFiles()) {
            Files.delete(file);
          }
          retired.clear();
          ending = "needed a reset";
        } else if (problem.contains(folder.resolve("fleet.pub").toString())) {
          Files.delete(folder.resolve("fleet.pub"));
          ending = "needed its key file";
        } else {
          break;
        }
        retained.clear();
        restart();
      }
      return ending;
    }

    private void happen() throws IOException {
      switch (random.nextInt(12)) {
        case 0, 1, 2 -> push(any(SLOTS), any(OVERLAYS), null);
        case 3 -> push(any(SLOTS), "", SigningKeys.generate());
        case 4 -> retained.remove(note("withdraw", any(SLOTS)));
        case 5 -> {
          device.brokerDown = note("outage", !device.brokerDown);
          reconnect();
        }
        case 6 -> card.stepsToKill = note("kill at step", random.nextInt(10));
        case 7 -> card.full = note("full disk", !card.full);
        case 8 -> damage();
        case 9 -> {
          Files.writeString(folder.resolve("own.toml"), note("edit", any(OWN_FILES)));
          restart();
        }
        case 10 -> {
          Path file = folder.resolve("fleet.pub");
          boolean empty = note("empty key file", random.nextInt(3) == 0);
          Files.writeString(file, empty ? "" : SigningKeys.toPem(Bench.KEY.getPublic()));
          restart();
        }
        default -> restart();
      }
    }

    private void damage() throws IOException {
      for (Path file : stateFiles()) {
        if (random.nextBoolean()) {
          byte[] bytes = Files.readAllBytes(file);
          byte[] junk = new byte[random.nextInt(bytes.length + 1)];
          random.nextBytes(junk);
          Files.write(note("damage", file), junk);
        }
      }
      restart();
      masksAreOwed &= !device.core.standing().problem().contains("cannot be read");
    }

    private void push(String slot, String overlay, KeyPair next) {
      note("push", slot + " " + overlay + (next == null ? "" : " rotating"));
      if (next != null) {
        keys.put(SigningKeys.fingerprint(next.getPublic()), next);
      }
      String toml = slot.equals("device") ? MASKS + overlay : overlay;
      byte[] message = Bench.layer(slot, ++version, toml, signer, next);
      retained.put(slot, message);
      if (!device.brokerDown) {
        device.agent.offer(message, false);
      }
    }

    private void run(int seconds) {
      device.run(seconds);
      for (String trusted : device.agent.state().keys()) {
        assertTrue(!retired.contains(trusted), "a retired key is obeyed");
        if (!keys.get(trusted).equals(signer) && !keys.get(trusted).equals(Bench.KEY)) {
          retired.add(SigningKeys.fingerprint(signer.getPublic()));
        }
        signer = keys.get(trusted);
      }
    }

    private void restart() throws IOException {
      history.add("restart");
      boolean down = device != null && device.brokerDown;
      card.stepsToKill = -1;
      device = new Bench(folder, card);
      device.brokerDown = down;
      run(1);
      reconnect();
    }

    private void reconnect() {
      if (!device.brokerDown) {
        List<byte[]> kept = new ArrayList<>(retained.values());
        Collections.shuffle(kept, random);
        kept.forEach(message -> device.agent.offer(message, true));
      }
    }

    private List<Path> stateFiles() throws IOException {
      try (Stream<Path> files = Files.walk(folder.resolve("state"))) {
        return files.filter(Files::isRegularFile).sorted().toList();
      }
    }

    private <T> T any(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    private <T> T note(String event, T detail) {
      history.add(event + " " + detail);
      return detail;
    }
  }
}
