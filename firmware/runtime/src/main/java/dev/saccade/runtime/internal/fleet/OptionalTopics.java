package dev.saccade.runtime.internal.fleet;

import dev.saccade.link.LinkState;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Starts to use the topics of layers, requests and health with care. Some brokers drop a client
 * that names a topic outside its rules, and rules that lack these must not take a device out of
 * reach. So they are tried on a connection that stands, and left for a while if that ends it.
 */
final class OptionalTopics {
  private static final int MAX_DROPS = 3;
  private static final Duration SURVIVAL = Duration.ofSeconds(5);
  private static final Duration PAUSE = Duration.ofMinutes(10);

  private final Inlet inlet;
  private final Supplier<CompletableFuture<Boolean>> publishHealth;
  private @Nullable CompletableFuture<Boolean> attempt;
  private boolean allowed;
  private int drops;
  private long droppedNanos;
  private long triedConnection;
  private long triedNanos;

  OptionalTopics(Inlet inlet, Supplier<CompletableFuture<Boolean>> publishHealth) {
    this.inlet = inlet;
    this.publishHealth = publishHealth;
  }

  /** Returns true once the broker has put up with them. */
  boolean poll(long now) {
    LinkState link = inlet.connection.state();
    if (allowed) {
      return true;
    }
    if (attempt == null) {
      boolean paused = drops >= MAX_DROPS && now - droppedNanos < PAUSE.toNanos();
      if (link.connected() && link.connects() != triedConnection && !paused) {
        triedConnection = link.connects();
        triedNanos = now;
        inlet.openOptional();
        // A broker works in order, so this acknowledgement vouches for the subscriptions too.
        attempt = publishHealth.get();
      }
    } else if (!link.connected() || link.connects() != triedConnection) {
      allowed = attempt.getNow(false);
      attempt = null;
      if (!allowed) {
        giveUp(now);
      }
    } else {
      // A broker may also discard the message, and keep the connection.
      allowed =
          attempt.getNow(false) || (attempt.isDone() && now - triedNanos >= SURVIVAL.toNanos());
    }
    return allowed;
  }

  private void giveUp(long now) {
    inlet.closeOptional();
    droppedNanos = now;
    if (++drops == MAX_DROPS) {
      Logger.warn(
          "the broker drops this device when it uses the topics of layers and commands; add them to its ACL, as docs/ota.md shows");
    }
  }
}
