package dev.saccade.link.internal.wire;

import dev.saccade.internal.Json;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A receiver's answer on {@code backlog/ack}, as JSON.
 *
 * @param have how many of the segment's bytes it holds, from which the device goes on
 * @param stored true once the segment is safe on the receiver's disk
 */
public record BacklogAck(String segment, int have, boolean stored) {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 512;

  public byte[] write() {
    return Json.write(
        new TreeMap<>(
            Map.of("format", VERSION, "segment", segment, "have", have, "stored", stored)));
  }

  public static Optional<BacklogAck> read(byte[] payload) {
    Map<String, Object> fields = Json.read(payload, MAX_BYTES);
    if (Objects.equals(fields.get("format"), VERSION)
        && fields.get("segment") instanceof String segment
        && fields.get("have") instanceof Integer have
        && fields.get("stored") instanceof Boolean stored
        && have >= 0) {
      return Optional.of(new BacklogAck(segment, have, stored));
    }
    return Optional.empty();
  }
}
