package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import java.util.List;
import java.util.Map;

/**
 * A device's answer to a {@link Request}, on {@code config/reply}.
 *
 * @param reason why it was rejected; empty if it was done
 */
public record Reply(String id, String reason, List<String> lines) {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 256 * 1024;

  public Reply {
    reason = Messages.oneLine(reason);
    lines = lines.stream().map(Messages::oneLine).toList();
  }

  /** Reads a message, or throws an {@link InputException}. */
  public static Reply fromJson(byte[] bytes) {
    JsonObject json = JsonObject.parse(bytes, MAX_BYTES, "the reply");
    return new Reply(json.text("id"), json.textOrEmpty("reason"), json.textsOrNone("lines"));
  }

  public boolean isRejection() {
    return !reason.isEmpty();
  }

  public byte[] toJson() {
    String status = isRejection() ? "rejected" : "done";
    return Json.write(
        Map.of("format", FORMAT, "id", id, "status", status, "reason", reason, "lines", lines));
  }
}
