package dev.saccade.link;

import dev.saccade.internal.Json;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What a receiver may ask of a device, on its {@code command} topic. */
public enum Command {
  KEY_FRAME,
  SNAPSHOT;

  static final int MAX_BYTES = 1024;

  /** The JSON that asks for this, such as {@code {"command":"key_frame"}}. */
  public byte[] payload() {
    return Json.write(Map.of("command", name().toLowerCase(Locale.ROOT)));
  }

  /** Letter case, dashes and underscores in the name do not matter, nor do other fields. */
  static Optional<Command> parse(byte[] payload) {
    if (!(Json.read(payload, MAX_BYTES).get("command") instanceof String name)) {
      return Optional.empty();
    }
    return Arrays.stream(values())
        .filter(command -> letters(command.name()).equalsIgnoreCase(letters(name)))
        .findFirst();
  }

  private static String letters(String name) {
    return name.replaceAll("[-_ ]", "");
  }
}
