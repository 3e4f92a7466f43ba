package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.ColorTags;
import dev.saccade.hal.PixelAspect;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The first line of a YUV4MPEG2 stream. The format has no tags for colour, so we add two. */
final class Y4mHeader {
  static final String MAGIC = "YUV4MPEG2";

  private static final Set<String> PLAIN_420 = Set.of("420", "420JPEG", "420MPEG2", "420PALDV");
  private static final String FULL_RANGE = "XCOLORRANGE=FULL";
  private static final String MATRIX = "XMATRIX=";

  /** H.273's primaries, transfer and matrix, where the matrix's name does not tell them. */
  private static final String COLOR_TAGS = "XH273=";

  /** What FFmpeg assumes of a stream that names no rate. */
  private static final int DEFAULT_RATE = 25;

  private Y4mHeader() {}

  static String format(VideoFormat format) {
    PixelAspect aspect = format.pixelAspect();
    ColorTags color = format.color();
    return MAGIC
        + (" W" + format.width() + " H" + format.height())
        + (" F" + format.rateNumerator() + ":" + format.rateDenominator())
        + (aspect.isSquare() ? " Ip" : " Ip A" + aspect.width() + ":" + aspect.height())
        + " C420mpeg2 "
        + (format.fullRange() ? FULL_RANGE : "XCOLORRANGE=LIMITED")
        + (format.matrix() == Matrix.UNSPECIFIED ? "" : " " + MATRIX + format.matrix())
        + (color.equals(ColorTags.of(format.matrix()))
            ? ""
            : " " + COLOR_TAGS + color.primaries() + ":" + color.transfer() + ":" + color.matrix())
        + "\n";
  }

  static VideoFormat parse(String line, String name) {
    int width = -1;
    int height = -1;
    int numerator = 0;
    int denominator = 0;
    boolean fullRange = false;
    Matrix matrix = Matrix.UNSPECIFIED;
    String aspect = "";
    String color = "";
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
      } else if (tag.matches("A[1-9]\\d{0,8}:[1-9]\\d{0,8}")) {
        aspect = value;
      } else if (tag.matches(COLOR_TAGS + "\\d{1,3}(:\\d{1,3}){2}")) {
        color = tag.substring(COLOR_TAGS.length());
      }
    }
    if (width < 0 || height < 0) {
      throw new InputException(name + " has a y4m header with no size: it needs W and H tags");
    }
    if (numerator == 0 || denominator == 0) {
      numerator = DEFAULT_RATE;
      denominator = 1;
    }
    try {
      int[] shape = terms(aspect);
      int[] codes = terms(color);
      return new VideoFormat(width, height, 1, 1, fullRange, matrix)
          .withRate(numerator, denominator)
          .withPixelAspect(
              aspect.isEmpty() ? PixelAspect.SQUARE : new PixelAspect(shape[0], shape[1]))
          .withColor(
              color.isEmpty() ? ColorTags.of(matrix) : new ColorTags(codes[0], codes[1], codes[2]));
    } catch (IllegalArgumentException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
  }

  private static int[] terms(String ratio) {
    return Stream.of(ratio.split(":", -1))
        .filter(term -> !term.isEmpty())
        .mapToInt(Integer::parseInt)
        .toArray();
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
