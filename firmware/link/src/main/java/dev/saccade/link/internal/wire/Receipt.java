package dev.saccade.link.internal.wire;

import dev.saccade.internal.Json;
import dev.saccade.link.VideoUnit;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A recorder's word on {@code backlog/ack}, as JSON, that it has an unbroken run of live units. One
 * for no units says only that the recorder is there.
 */
public record Receipt(int streamId, long first, long frames) {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 512;

  public boolean covers(VideoUnit unit) {
    return unit.streamId() == streamId
        && unit.sequence() >= first
        && unit.sequence() - first < frames;
  }

  public byte[] write() {
    String stream = HexFormat.of().toHexDigits(streamId);
    return Json.write(
        new TreeMap<>(
            Map.of("format", VERSION, "stream", stream, "first", first, "frames", frames)));
  }

  public static Optional<Receipt> read(byte[] payload) {
    Map<String, Object> fields = Json.read(payload, MAX_BYTES);
    if (Objects.equals(fields.get("format"), VERSION)
        && fields.get("stream") instanceof String stream
        && fields.get("first") instanceof Number first
        && fields.get("frames") instanceof Number frames
        && stream.matches("\\p{XDigit}{8}")) {
      return Optional.of(
          new Receipt(HexFormat.fromHexDigits(stream), first.longValue(), frames.longValue()));
    }
    return Optional.empty();
  }
}
