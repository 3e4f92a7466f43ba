package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.config.Disk;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.internal.Json;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.ota.internal.Host;
import dev.saccade.ota.internal.Slot;
import dev.saccade.ota.internal.Standing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** An agent on a device and a clock that the test drives. */
final class Bench implements Host {
  static final KeyPair KEY = SigningKeys.generate();
  static final int NO_FRAMES_KEYINT = 13;
  static final int THROWING_KEYINT = 14;
  static final String DEAD_BROKER = "tcp://127.0.0.1:1";

  final List<UpdateState> reports = new ArrayList<>();
  final List<Settings> applied = new ArrayList<>();
  final Agent core;
  final OtaAgent agent;
  boolean brokerDown;
  String deafness = "";
  Predicate<Long> framesFlowAtStep = _ -> true;

  private Settings running;
  private long steps;
  private long frames;

  Bench(Path folder, String... overrides) throws IOException {
    this(folder, Disk.REAL, overrides);
  }

  Bench(Path folder, Disk disk, String... overrides) throws IOException {
    Path key = folder.resolve("fleet.pub");
    if (Files.notExists(key)) {
      Files.writeString(key, SigningKeys.toPem(KEY.getPublic()));
    }
    Path file = folder.resolve("own.toml");
    SettingsLayers layers =
        (Files.exists(file) ? SettingsLayers.DEFAULTS.withFile(file) : SettingsLayers.DEFAULTS)
            .withOverrides(
                List.of(
                    "device.id=gate-1",
                    "device.state_dir=" + folder.resolve("state"),
                    "ota.trusted_keys=" + key))
            .withOverrides(List.of(overrides));
    // The clock starts just before it wraps, as System.nanoTime may.
    core =
        new Agent(
            Holdings.takeOver(layers, _ -> {}, disk),
            () -> Long.MAX_VALUE - 1_000_000_000 + steps * 100_000_000,
            this);
    agent = new OtaAgent(core);
    running = agent.settings();
  }

  static byte[] update(long version, String config) {
    return Envelope.sign(new Update(version, List.of("gate-1"), config), KEY.getPrivate()).bytes();
  }

  static byte[] layer(String slot, long version, String config) {
    return layer(slot, version, config, KEY, null);
  }

  /** Signed by {@code signer}; it rotates the keys unless {@code next} is null. */
  static byte[] layer(String slot, long version, String config, KeyPair signer, KeyPair next) {
    var keys = Optional.ofNullable(next).map(pair -> List.of(pair.getPublic()));
    return new Change(Slot.parse(slot), new Update(version, List.of("gate-1"), config, keys))
        .sign(signer.getPrivate())
        .bytes();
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
    boolean connected = !brokerDown && !running.mqtt().url().equals(DEAD_BROKER);
    return new OtaAgent.Health(frames, connected, connected ? "" : "connection refused");
  }

  @Override
  public String deafness() {
    return deafness;
  }

  @Override
  public void report(Standing standing) {
    byte[] json = Json.write(standing.fields());
    assertEquals(standing, Standing.fromJson(json));
    reports.add(UpdateState.fromJson(json));
  }
}
