package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Set;

/** The first line of a YUV4MPEG2 stream. The format has no tag for the matrix, so we add one. */
final class Y4mHeader {
  static final String MAGIC = "YUV4MPEG2";

  private static final Set<String> PLAIN_420 = Set.of("420", "420JPEG", "420MPEG2", "420PALDV");
  private static final String FULL_RANGE = "XCOLORRANGE=FULL";
  private static final String MATRIX = "XMATRIX=";

  /** What FFmpeg assumes of a stream that names no rate. */
  private static final int DEFAULT_RATE = 25;

  private Y4mHeader() {}

  static String format(VideoFormat format) {
    return MAGIC
        + (" W" + format.width() + " H" + format.height())
        + (" F" + format.rateNumerator() + ":" + format.rateDenominator())
        + " Ip C420mpeg2 "
        + (format.fullRange() ? FULL_RANGE : "XCOLORRANGE=LIMITED")
        + (format.matrix() == Matrix.UNSPECIFIED ? "" : " " + MATRIX + format.matrix())
        + "\n";
  }

  static VideoFormat parse(String line, String name) {
    int width = -1;
    int height = -1;
    int numerator = 0;
    int denominator = 0;
    boolean fullRange = false;
    Matrix matrix = Matrix.UNSPECIFIED;
    for (String tag : line.strip().toUpperCase(Locale.ROOT).split(" ", -1)) {
      String value = tag.isEmpty() ? "" : tag.substring(1);
      if (tag.startsWith("W")) {
        width = number(value, "width", name);
      } else if (tag.startsWith("H")) {
        height = number(value, "height", name);
      } else if (tag.startsWith("F")) {
        String[] ratio = value.split(":", 2);
        numerator = number(ratio[0], "frame rate", name);
        denominator = ratio.length == 2 ? number(ratio[1], "frame rate", name) : 1;
      } else if (tag.startsWith("C") && !PLAIN_420.contains(value)) {
        throw new InputException(
            (name + " has the pixel format " + printable(value) + ", not 8-bit 4:2:0: ")
                + "convert it with ffmpeg's -pix_fmt yuv420p");
      } else if (tag.equals(FULL_RANGE)) {
        fullRange = true;
      } else if (tag.equals(MATRIX + Matrix.BT601.name())) {
        matrix = Matrix.BT601;
      } else if (tag.equals(MATRIX + Matrix.BT709.name())) {
        matrix = Matrix.BT709;
      }
    }
    if (width < 0 || height < 0) {
      throw new InputException(name + " has a y4m header with no size: it needs W and H tags");
    }
    if (numerator == 0 || denominator == 0) {
      numerator = DEFAULT_RATE;
      denominator = 1;
    }
    int common = BigInteger.valueOf(numerator).gcd(BigInteger.valueOf(denominator)).intValue();
    try {
      return new VideoFormat(
          width, height, numerator / common, denominator / common, fullRange, matrix);
    } catch (IllegalArgumentException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
  }

  private static int number(String text, String what, String name) {
    try {
      int value = Integer.parseInt(text);
      if (value >= 0) {
        return value;
      }
    } catch (NumberFormatException _) {
      // Reported below, like a negative one.
    }
    throw new InputException(
        name + " has a damaged y4m header: '" + printable(text) + "' is no " + what);
  }

  private static String printable(String text) {
    String plain = text.toLowerCase(Locale.ROOT).replaceAll("[^!-~]", "?");
    return plain.substring(0, Math.min(plain.length(), 24));
  }
}
