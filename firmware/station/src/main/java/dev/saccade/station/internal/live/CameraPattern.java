package dev.saccade.station.internal.live;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.util.List;

/** Which cameras a station serves: ids in which {@code *} is any text and {@code ?} one letter. */
public record CameraPattern(List<String> globs) {
  private static final int MAX_GLOBS = 1000;

  public static final CameraPattern ALL = new CameraPattern(List.of("*"));

  public CameraPattern {
    globs = List.copyOf(globs);
    if (globs.isEmpty() || globs.size() > MAX_GLOBS) {
      throw new InputException("must have 1 to " + MAX_GLOBS + " patterns; * is every camera");
    }
    for (String glob : globs) {
      if (!glob.matches("[A-Za-z0-9._*?-]{1,64}")) {
        throw new InputException(
            "takes ids, in which * is any text and ? one character; it has "
                + Messages.quote(glob));
      }
    }
  }

  public boolean matches(String id) {
    return globs.stream().anyMatch(glob -> matches(glob, id));
  }

  /** The cameras that it names outright. */
  public List<String> named() {
    return globs.stream().filter(DeviceSettings::isValidId).toList();
  }

  // Only the last star is ever gone back to, so no pattern is slow.
  private static boolean matches(String glob, String id) {
    int at = 0;
    int star = -1;
    int starTakesUpTo = 0;
    for (int next = 0; next < id.length(); ) {
      char wanted = at < glob.length() ? glob.charAt(at) : 0;
      if (wanted == '*') {
        star = at++;
        starTakesUpTo = next;
      } else if (wanted == '?' || wanted == id.charAt(next)) {
        at++;
        next++;
      } else if (star >= 0) {
        at = star + 1;
        next = ++starTakesUpTo;
      } else {
        return false;
      }
    }
    return glob.chars().skip(at).allMatch(rest -> rest == '*');
  }
}
