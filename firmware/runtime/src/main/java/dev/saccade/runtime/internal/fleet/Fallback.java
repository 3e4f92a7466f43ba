package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.link.DeviceLink;
import dev.saccade.link.internal.mqtt.Credentials;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Moves a device to the fallback broker of its own file after a long outage, and back once the
 * usual one answers. The login there is that of its own file too, which no update can spoil.
 */
final class Fallback implements AutoCloseable {
  private final String id;
  private final Optional<MqttSettings> spare;
  private final Duration patience;
  private long reachedNanos;
  private @Nullable DeviceLink watch;

  Fallback(Settings own, long now) {
    id = own.device().id();
    spare = spareOf(own.mqtt());
    patience = Duration.ofSeconds(own.mqtt().fallbackAfterS());
    reachedNanos = now;
  }

  /** Empty if none is set. */
  static Optional<MqttSettings> spareOf(MqttSettings own) {
    return own.fallbackUrl().map(own::withUrl);
  }

  boolean isInUse() {
    return watch != null;
  }

  MqttSettings brokerFor(MqttSettings usual) {
    return isInUse() ? spare.orElseThrow() : usual;
  }

  /**
   * Returns true if the link must now be opened anew.
   *
   * @param reachable whether an update could arrive on the present link
   */
  boolean poll(MqttSettings usual, boolean reachable, long now) {
    if (watch != null) {
      if (!watch.connection().granted(watch.topics().configSet()).orElse(false)) {
        return false;
      }
      Logger.info("{} answers again", usual.url());
      reachedNanos = now;
      close();
      return true;
    }
    if (reachable) {
      reachedNanos = now;
    }
    return spare.isPresent() && now - reachedNanos >= patience.toNanos() && leave(usual, now);
  }

  private boolean leave(MqttSettings usual, long now) {
    try {
      Credentials.check(spare.orElseThrow());
      DeviceLink opened = DeviceLink.open(usual, id);
      opened.connection().subscribe(opened.topics().configSet(), _ -> {});
      watch = opened;
      Logger.warn("{} is out of reach; going to mqtt.fallback_url", usual.url());
      return true;
    } catch (InputException e) {
      Logger.warn("mqtt.fallback_url cannot be used: {}", Messages.reason(e));
      reachedNanos = now;
      return false;
    }
  }

  /** Ends its use. The outage still counts, so it is taken up again unless a broker answers. */
  @Override
  public void close() {
    if (watch != null) {
      watch.close();
      watch = null;
    }
  }
}
