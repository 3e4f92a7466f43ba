package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.config.Disk;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Predicate;

/** An agent on a device and a clock that the test drives. */
final class Bench implements OtaAgent.Device {
  static final KeyPair KEY = SigningKeys.generate();
  static final int NO_FRAMES_KEYINT = 13;
  static final int THROWING_KEYINT = 14;
  static final String DEAD_BROKER = "tcp://127.0.0.1:1";

  final List<UpdateState> reports = new ArrayList<>();
  final List<Settings> applied = new ArrayList<>();
  final OtaAgent agent;
  Predicate<Long> framesFlowAtStep = _ -> true;

  private Settings running;
  private long steps;
  private long frames;

  Bench(Path folder, String... overrides) throws IOException {
    this(folder, Disk.REAL, overrides);
  }

  Bench(Path folder, Disk disk, String... overrides) throws IOException {
    Path key = Files.writeString(folder.resolve("fleet.pub"), SigningKeys.toPem(KEY.getPublic()));
    SettingsLayers layers =
        SettingsLayers.DEFAULTS
            .withOverrides(
                List.of(
                    "device.id=gate-1",
                    "device.state_dir=" + folder.resolve("state"),
                    "ota.trusted_keys=" + key))
            .withOverrides(List.of(overrides));
    // The clock starts just before it wraps, as System.nanoTime may.
    agent =
        new OtaAgent(
            layers, () -> Long.MAX_VALUE - 1_000_000_000 + steps * 100_000_000, this, disk);
    running = agent.settings();
  }

  static byte[] update(long version, String config) {
    return Envelope.sign(new Update(version, List.of("gate-1"), config), KEY.getPrivate()).bytes();
  }

  static byte[] bitrate(long version, int kbps) {
    return update(version, "[encoder]\nbitrate_kbps = " + kbps + "\nkeyint = " + kbps);
  }

  /** A JWS of any header and payload, signed without the code under test. */
  static byte[] jws(String header, String payload) throws GeneralSecurityException {
    String signed = base64(header.getBytes(UTF_8)) + "." + base64(payload.getBytes(UTF_8));
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(KEY.getPrivate());
    signer.update(signed.getBytes(UTF_8));
    return (signed + "." + base64(signer.sign())).getBytes(UTF_8);
  }

  static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** Offers a live message and lets any trial run to its end. */
  UpdateState deliver(byte[] message) {
    agent.offer(message, false);
    return run(60);
  }

  UpdateState run(int seconds) {
    for (int i = 0; i < seconds * 10; i++) {
      steps++;
      if (running.encoder().keyint() != NO_FRAMES_KEYINT && framesFlowAtStep.test(steps)) {
        frames++;
      }
      agent.doWork();
    }
    return reports.getLast();
  }

  int kbps() {
    assertEquals(running, agent.settings());
    return running.encoder().bitrateKbps();
  }

  List<String> history() {
    return reports.stream().map(state -> state.status().label() + " " + state.version()).toList();
  }

  @Override
  public void apply(Settings next) {
    if (next.encoder().keyint() == THROWING_KEYINT) {
      throw new IllegalStateException("the camera has no such mode");
    }
    applied.add(next);
    running = next;
  }

  @Override
  public OtaAgent.Health health() {
    boolean connected = !running.mqtt().url().equals(DEAD_BROKER);
    return new OtaAgent.Health(frames, connected, connected ? "" : "connection refused");
  }

  @Override
  public void report(UpdateState state) {
    reports.add(UpdateState.fromJson(state.toJson()));
  }
}
