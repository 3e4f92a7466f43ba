package dev.saccade.link;

import dev.saccade.internal.Json;
import java.util.Locale;
import java.util.Map;

/** What a receiver may ask of a device, on its {@code command} topic. */
public enum Command {
  KEY_FRAME,
  SNAPSHOT;

  /** The JSON that asks for this, such as {@code {"command":"key_frame"}}. */
  public byte[] payload() {
    return Json.write(Map.of("command", name().toLowerCase(Locale.ROOT)));
  }
}
