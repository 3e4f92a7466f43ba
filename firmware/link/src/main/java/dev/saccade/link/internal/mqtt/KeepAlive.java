package dev.saccade.link.internal.mqtt;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttPingSender;
import org.eclipse.paho.client.mqttv3.internal.ClientComms;
import org.jspecify.annotations.Nullable;

/**
 * Times Paho's pings on the monotonic clock. Its own timer stops when the wall clock steps back.
 */
final class KeepAlive implements MqttPingSender {
  private final long periodMillis;
  private volatile @Nullable ClientComms comms;
  private volatile long dueNanos;

  KeepAlive(Duration period) {
    periodMillis = period.toMillis();
    schedule(periodMillis);
  }

  /**
   * Pings, or gives the connection up, if that is due. Returns the nanoseconds to the next call.
   */
  long poll() {
    ClientComms client = comms;
    if (client != null && System.nanoTime() - dueNanos >= 0) {
      schedule(periodMillis);
      client.checkForActivity();
    }
    return dueNanos - System.nanoTime();
  }

  void received(int bytes) {
    ClientComms client = comms;
    if (client != null) {
      client.getClientState().notifyReceivedBytes(bytes);
    }
  }

  void sent(int bytes) {
    ClientComms client = comms;
    if (client != null) {
      client.getClientState().notifySentBytes(bytes);
    }
  }

  @Override
  public void init(ClientComms comms) {
    this.comms = comms;
  }

  @Override
  public void start() {
    schedule(periodMillis);
  }

  @Override
  public void stop() {
    // Nothing runs but poll().
  }

  @Override
  public void schedule(long delayMillis) {
    dueNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(delayMillis);
  }
}
