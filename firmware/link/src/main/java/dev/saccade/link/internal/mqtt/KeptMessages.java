package dev.saccade.link.internal.mqtt;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** The retained messages that a broker should hold. Any thread may call it. */
public final class KeptMessages {
  private static final class Kept {
    final byte[] payload;
    CompletableFuture<Boolean> result = new CompletableFuture<>();

    Kept(byte[] payload) {
      this.payload = payload;
    }
  }

  private final BiFunction<String, byte[], CompletableFuture<Boolean>> publisher;
  private final Map<String, Kept> byTopic = new LinkedHashMap<>();

  public KeptMessages(BiFunction<String, byte[], CompletableFuture<Boolean>> publisher) {
    this.publisher = publisher;
  }

  public synchronized void put(String topic, byte[] payload) {
    Kept message = new Kept(payload);
    byTopic.put(topic, message);
    send(topic, message);
  }

  /** Sends them all, to a broker that may have restarted with no state. */
  public synchronized void resend() {
    byTopic.forEach(this::send);
  }

  /** Sends those that the broker has discarded, or that found the queue full. */
  public synchronized void resendFailed() {
    byTopic.forEach((topic, message) -> {
      if (!message.result.getNow(true)) {
        send(topic, message);
      }
    });
  }

  public synchronized boolean isAcknowledged(String topic) {
    Kept message = byTopic.get(topic);
    return message != null && message.result.getNow(false);
  }

  private void send(String topic, Kept message) {
    message.result = publisher.apply(topic, message.payload);
  }
}
