package dev.saccade.runtime.internal.fleet;

import dev.saccade.internal.RateLimit;
import dev.saccade.link.Delivery;
import dev.saccade.ota.internal.SettingsReport;
import dev.saccade.ota.internal.Stack;
import dev.saccade.ota.internal.Vitals;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a device's health and its settings in force on one connection's broker. */
final class Beacon {
  private static final Duration HEARTBEAT = Duration.ofMinutes(1);
  private static final Duration LOOK_PERIOD = Duration.ofMillis(500);
  private static final int BURST = 4;
  private static final int MAX_FAILURES = 3;

  private final Inlet inlet;
  private final Supplier<Vitals> vitals;
  private final LongSupplier nanoClock;
  private final RateLimit rate;
  private final RateLimit looks;

  private boolean wanted;
  private long sentNanos;
  private long sentOnConnection;
  private String sentProblem = "";
  private @Nullable Stack shown;
  private CompletableFuture<Boolean> showing = CompletableFuture.completedFuture(true);
  private int failures;

  Beacon(Inlet inlet, Supplier<Vitals> vitals, LongSupplier nanoClock) {
    this.inlet = inlet;
    this.vitals = vitals;
    this.nanoClock = nanoClock;
    rate = new RateLimit(BURST, Duration.ofSeconds(1), nanoClock);
    looks = new RateLimit(1, LOOK_PERIOD, nanoClock);
  }

  void requestHealth() {
    wanted = true;
  }

  void doWork(Stack inForce) {
    var link = inlet.connection.state();
    if (!link.connected()) {
      return;
    }
    if (link.connects() != sentOnConnection) {
      // The broker may have restarted with no state.
      sentOnConnection = link.connects();
      failures = showing.getNow(false) ? 0 : failures + 1;
      shown = null;
      wanted = true;
    }
    show(inForce);
    long now = nanoClock.getAsLong();
    if (looks.allow()) {
      wanted |=
          now - sentNanos >= HEARTBEAT.toNanos() || !vitals.get().problem().equals(sentProblem);
    }
    if (wanted && rate.allow()) {
      var _ = publishHealth();
    }
  }

  /** A broker that ends the connection over this message, as for its size, is spared it. */
  void show(Stack inForce) {
    if (!inForce.equals(shown) && failures < MAX_FAILURES) {
      shown = inForce;
      byte[] json = SettingsReport.of(inForce.layers()).toJson();
      showing = inlet.connection.publish(inlet.own.settings(), json, Delivery.RETAINED);
    }
  }

  CompletableFuture<Boolean> publishHealth() {
    Vitals now = vitals.get();
    wanted = false;
    sentNanos = nanoClock.getAsLong();
    sentOnConnection = inlet.connection.state().connects();
    sentProblem = now.problem();
    return inlet.connection.publish(inlet.own.health(), now.toJson(), Delivery.RETAINED);
  }
}
