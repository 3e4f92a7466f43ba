package dev.saccade.config;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code [picture]} table: what is done to each frame before it is coded. */
public record PictureSettings(
    @Key(or = "0", doc = "Turns the picture clockwise: 0, 90, 180 or 270 degrees.") int rotation,
    @Key(or = "false", doc = "Swaps left and right, after the rotation.") boolean mirror,
    @Key(or = "off", doc = "Steadies by the gyro: `lock` holds the view, `smooth` keeps pans.")
        Stabilise stabilise,
    @Key(
            or = "0.1",
            min = 0.02,
            max = 0.25,
            doc = "The fraction that steadying cuts from each side.")
        double stabiliseMargin,
    @Key(
            length = 4,
            min = 0,
            max = 1,
            doc =
                "Up to 64 privacy masks, each `[x, y, width, height]` in fractions of the coded picture.")
        List<List<Double>> masks,
    @Key(or = "off", doc = "Filters sensor noise, as far as it measures any.") Denoise denoise,
    @Key(doc = "A line to draw, of up to 200 characters, with `{id}` and `{time}`.")
        Optional<String> text,
    @Key(doc = "The zone of `{time}`, such as `Europe/Oslo` or `UTC`. Unset, the system's.")
        Optional<String> timeZone) {

  static final PictureSettings PLAIN =
      new PictureSettings(
          0, false, Stabilise.OFF, 0.1, List.of(), Denoise.OFF, Optional.empty(), Optional.empty());

  private static final int MAX_MASKS = 64;
  private static final int MAX_CHARACTERS = 200;
  private static final Pattern FIELD = Pattern.compile("\\{([^{}]*)}");

  /** Lets 0.7 + 0.3 be 1. */
  private static final double ROUNDING = 1e-9;

  /** How the view is steadied. */
  public enum Stabilise {
    OFF,
    SMOOTH,
    LOCK
  }

  /** Whether noise is filtered. */
  public enum Denoise {
    OFF,
    AUTO
  }

  public PictureSettings {
    if (!List.of(0, 90, 180, 270).contains(rotation)) {
      throw new InputException("picture.rotation must be 0, 90, 180 or 270, not " + rotation);
    }
    checkMasks(masks);
    text.ifPresent(PictureSettings::checkText);
    timeZone = timeZone.map(PictureSettings::knownZone);
  }

  /** The text with its fields filled in; what fills one is not searched for more. */
  public String textFor(String id, String time) {
    return FIELD
        .matcher(text.orElse(""))
        .replaceAll(
            field -> Matcher.quoteReplacement(nameOf(field.group(1)).equals("id") ? id : time));
  }

  private static String nameOf(String field) {
    return field.strip().toLowerCase(Locale.ROOT);
  }

  private static void checkMasks(List<List<Double>> masks) {
    if (masks.size() > MAX_MASKS) {
      throw new InputException(
          "picture.masks has "
              + masks.size()
              + " masks, past the limit of "
              + MAX_MASKS
              + ": join some");
    }
    for (List<Double> mask : masks) {
      if (mask.get(0) + mask.get(2) > 1 + ROUNDING || mask.get(1) + mask.get(3) > 1 + ROUNDING) {
        throw new InputException(
            "picture.masks has "
                + mask
                + ", which reaches outside the picture: x + width and y + height must be at most 1");
      }
      if (mask.get(2) == 0 || mask.get(3) == 0) {
        throw new InputException(
            "picture.masks has "
                + mask
                + ", which hides nothing: width and height must be above 0");
      }
    }
  }

  private static void checkText(String text) {
    int characters = text.codePointCount(0, text.length());
    if (characters > MAX_CHARACTERS) {
      throw new InputException(
          "picture.text has "
              + characters
              + " characters, past the limit of "
              + MAX_CHARACTERS
              + ": shorten it");
    }
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      if (!List.of("id", "time").contains(nameOf(field.group(1)))) {
        throw new InputException(
            "picture.text has the unknown field "
                + Messages.quote(field.group())
                + ": use {id} or {time}");
      }
    }
  }

  private static String knownZone(String typed) {
    String name = typed.strip().replace(' ', '_');
    try {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(name::equalsIgnoreCase)
          .findFirst()
          .orElseGet(() -> ZoneId.of(name.toUpperCase(Locale.ROOT)).getId());
    } catch (DateTimeException e) {
      throw new InputException(
          "picture.time_zone must be a zone such as Europe/Oslo, UTC or +02:00, not "
              + Messages.quote(typed),
          e);
    }
  }
}
