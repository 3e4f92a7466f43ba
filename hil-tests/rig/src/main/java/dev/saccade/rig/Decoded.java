package dev.saccade.rig;

import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** FFmpeg's pictures as y4m, whose size need not be the recording's, and how much they shake. */
final class Decoded {
  private static final Pattern SIZE = Pattern.compile(" W(\\d{1,4}) H(\\d{1,4})");

  private final InputStream y4m;
  private final int width;
  private final int height;
  private final byte[] picture;
  private final @Nullable Shake shake;

  Decoded(InputStream y4m, boolean measuresShake) throws IOException {
    this.y4m = y4m;
    Matcher size = SIZE.matcher(line());
    boolean known = size.find();
    width = known ? Integer.parseInt(size.group(1)) : 0;
    height = known ? Integer.parseInt(size.group(2)) : 0;
    picture = new byte[width * height / 2 * 3];
    shake = measuresShake ? new Shake(width, height) : null;
  }

  /** Reads into {@link #picture}; false at the end. */
  boolean next() throws IOException {
    if (line().isEmpty() || y4m.readNBytes(picture, 0, picture.length) < picture.length) {
      return false;
    }
    if (shake != null) {
      shake.add(picture);
    }
    return true;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next; (next = y4m.read()) >= 0 && next != '\n'; ) {
      line.append((char) next);
    }
    return line.toString();
  }

  byte[] picture() {
    return picture;
  }

  boolean hasSizeOf(VideoFormat format) {
    return width == format.width() && height == format.height();
  }

  double shakePx() {
    return shake == null ? Double.NaN : shake.pixels();
  }
}
