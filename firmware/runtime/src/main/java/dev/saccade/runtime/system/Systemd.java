package dev.saccade.runtime.system;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** The sd_notify protocol. Outside a systemd service it does nothing. For one thread. */
public final class Systemd {
  private static final long LONGEST_FEED_NANOS = Duration.ofSeconds(1).toNanos();

  private final @Nullable String socket;
  private final long feedNanos;

  private boolean fed;
  private long fedNanos;
  private String status = "";
  private boolean warned;

  /** Reads {@code NOTIFY_SOCKET} and {@code WATCHDOG_USEC}. */
  public Systemd(Map<String, String> environment) {
    socket = environment.get("NOTIFY_SOCKET");
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    long timeoutNanos = micros.matches("[0-9]{1,15}") ? Long.parseLong(micros) * 1000 : 0;
    feedNanos = Math.min(timeoutNanos / 4, LONGEST_FEED_NANOS);
  }

  public void ready() {
    send("READY=1");
  }

  public void stopping() {
    send("STOPPING=1");
  }

  /** Sets the line that {@code systemctl status} shows. */
  public void status(String line) {
    if (!line.equals(status)) {
      status = line;
      send("STATUS=" + line.replace('\n', ' '));
    }
  }

  /** Feeds the watchdog if there is one and that is due. Call it often, while all is well. */
  public void feed(long nowNanos) {
    if (feedNanos > 0 && (!fed || nowNanos - fedNanos >= feedNanos)) {
      fed = true;
      fedNanos = nowNanos;
      send("WATCHDOG=1");
    }
  }

  private void send(String message) {
    if (socket == null) {
      return;
    }
    try {
      NotifySocket.send(socket, message);
    } catch (IOException e) {
      if (!warned) {
        warned = true;
        Logger.warn("systemd cannot be told the device's state: {}", e.getMessage());
      }
    }
  }
}
