package dev.saccade.station.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;

/** A number of devices, given as a count or as a percentage. */
public record Share(int amount, boolean percent) {
  /** Reads {@code 5} or {@code 10%}, or throws an {@link InputException}. */
  public static Share parse(String text) {
    String share = text.strip();
    if (!share.matches("\\d{1,7}|(100|\\d{1,2})%")) {
      throw new InputException(
          Messages.quote(text)
              + " is no share of the fleet; give a count such as 5, or 0% to 100%");
    }
    return new Share(Integer.parseInt(share.replace("%", "")), share.endsWith("%"));
  }
}
