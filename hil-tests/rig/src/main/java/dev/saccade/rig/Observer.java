package dev.saccade.rig;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.link.BacklogReceiver;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import dev.saccade.ota.UpdateState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Watches the device's topics as a station would, from beside the broker, where no link fault
 * reaches. The connection's thread adds what it sees; any thread may read.
 */
final class Observer implements AutoCloseable {
  private static final String ECHO_TOPIC = "saccade-rig/echo";
  private static final Duration ECHO_WAIT = Duration.ofMillis(200);
  private static final int ECHO_TRIES = 150;

  private final Topics topics = Topics.of(Firmware.DEVICE_ID);
  private final Connection connection;
  private final VideoReceiver video;
  private final BacklogReceiver backlog;
  private final StreamFile stream;
  private final Semaphore echoes = new Semaphore(0);
  private final List<Sighting> seen = new ArrayList<>();
  private final Map<Integer, Long> clockShifts = new HashMap<>();
  private final Map<Integer, BitSet> sequences = new HashMap<>();
  private @Nullable Long zeroNanos;
  private @Nullable IOException writeFailure;
  private double clockLeadMillis;
  private boolean moving;

  Observer(String brokerUrl, StreamFile stream) {
    this.stream = stream;
    connection =
        Connection.open(Settings.of("mqtt.url=" + brokerUrl).mqtt(), Connection.uniqueId("rig"));
    video = VideoReceiver.open(connection, Firmware.DEVICE_ID, this::onUnit);
    backlog =
        BacklogReceiver.open(connection, Firmware.DEVICE_ID, units -> units.forEach(this::tick));
    connection.subscribe(topics.telemetry(), this::onTelemetry);
    connection.subscribe(topics.configState(), this::onAnswer);
    connection.subscribe(topics.motion(), this::onMotion);
    connection.subscribe(ECHO_TOPIC, _ -> echoes.release());
  }

  /** Returns once it is subscribed, and has had all that the broker held for it. */
  void catchUp() throws IOException, InterruptedException {
    echoes.drainPermits();
    for (int attempt = 0; attempt < ECHO_TRIES; attempt++) {
      connection.send(ECHO_TOPIC, new byte[1], Delivery.AT_MOST_ONCE);
      if (echoes.tryAcquire(ECHO_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        return;
      }
    }
    throw new IOException("the rig's own broker does not answer: " + connection.state().problem());
  }

  void sendUpdate(byte[] envelope) {
    connection.keep(topics.configSet(), envelope);
  }

  synchronized void setClockLead(double millis) {
    clockLeadMillis = millis;
  }

  /** Seconds since the first frame was captured; not a number before it has come. */
  synchronized double now() {
    return zeroNanos == null ? Double.NaN : (System.nanoTime() - zeroNanos) / 1e9;
  }

  synchronized <T extends Sighting> List<T> all(Class<T> type) {
    if (writeFailure != null) {
      throw new UncheckedIOException(writeFailure);
    }
    return seen.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Of the frames that the device coded, the share that came live or from its backlog. */
  synchronized double recordedShare() {
    double came = sequences.values().stream().mapToInt(BitSet::cardinality).sum();
    return came / sequences.values().stream().mapToInt(BitSet::length).sum();
  }

  private synchronized void onUnit(VideoUnit unit) {
    long arrived = System.nanoTime();
    long captureNanos = unit.info().captureNanos();
    // The wall clocks tie the two monotonic ones together once, so a later step changes nothing.
    double ageMillis = System.currentTimeMillis() + clockLeadMillis - unit.info().wallMillis();
    long shift = arrived - Math.round(ageMillis * 1e6) - captureNanos;
    long captured = captureNanos + clockShifts.computeIfAbsent(unit.streamId(), _ -> shift);
    zeroNanos = Objects.requireNonNullElse(zeroNanos, captured);
    tick(unit);
    try {
      stream.append(unit.data());
      seen.add(
          new Sighting.Unit(
              unit.streamId(),
              captureNanos,
              (captured - zeroNanos) / 1e9,
              (arrived - zeroNanos) / 1e9,
              unit.data().length));
    } catch (IOException e) {
      writeFailure = e;
    }
  }

  private synchronized void tick(VideoUnit unit) {
    int sequence = Math.clamp(unit.sequence(), 0, 1 << 26);
    sequences.computeIfAbsent(unit.streamId(), _ -> new BitSet()).set(sequence);
  }

  private synchronized void onTelemetry(Message message) {
    try {
      if (zeroNanos != null) {
        seen.add(new Sighting.Telemetry(now(), JSON.std.mapFrom(message.payload())));
      }
    } catch (IOException e) {
      Logger.warn("the firmware sent telemetry that is not JSON: {}", e.getMessage());
    }
  }

  private synchronized void onAnswer(Message message) {
    try {
      seen.add(new Sighting.Answer(now(), UpdateState.fromJson(message.payload())));
    } catch (InputException e) {
      Logger.warn("the firmware sent a bad config/state: {}", e.getMessage());
    }
  }

  private synchronized void onMotion(Message message) {
    boolean on = message.text().equals("ON");
    if (on && !moving) {
      seen.add(new Sighting.Alarm(now()));
    }
    moving = on;
  }

  @Override
  public void close() {
    video.close();
    backlog.close();
    connection.close();
  }
}
