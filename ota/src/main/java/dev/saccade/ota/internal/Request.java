package dev.saccade.ota.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.ota.Envelope;
import java.util.Locale;
import java.util.Map;

/**
 * What an operator asks of a device, on {@code config/request}.
 *
 * @param id repeated in the {@link Reply}
 * @param signed the update or command that it is about; or empty
 */
public record Request(Kind kind, String id, String signed) {
  public static final int MAX_BYTES = Envelope.MAX_BYTES + 1024;

  private static final int MAX_ID_CHARS = 64;

  /** What is asked for. */
  public enum Kind {
    /** Publish {@link Vitals} now. It gets no reply. */
    HEALTH,
    /** Try this failed update again. The verdict is the reply. */
    RETRY,
    PREVIEW,
    NONCE,
    COMMAND;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Request {
    id = Messages.shorten(id, MAX_ID_CHARS);
  }

  public static Request about(Kind kind, String id, Envelope envelope) {
    return new Request(kind, id, new String(envelope.bytes(), ISO_8859_1));
  }

  /** Reads a message, or throws an {@link InputException}. */
  public static Request fromJson(byte[] bytes) {
    JsonObject json = JsonObject.parse(bytes, MAX_BYTES, "the request");
    Kind kind = json.choice("request", Kind.class);
    return new Request(kind, json.textOrEmpty("id"), json.textOrEmpty("signed"));
  }

  public Envelope envelope() {
    return Envelope.of(signed.getBytes(ISO_8859_1));
  }

  public byte[] toJson() {
    return Json.write(Map.of("request", kind.label(), "id", id, "signed", signed));
  }
}
