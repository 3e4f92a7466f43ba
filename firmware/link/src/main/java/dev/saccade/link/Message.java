package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A message from the broker. Handlers share the payload, so none may change it.
 *
 * @param retained true if the broker held it from before the subscription
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
public record Message(String topic, byte[] payload, boolean retained) {
  /** The payload as UTF-8. */
  public String text() {
    return new String(payload, UTF_8);
  }
}
