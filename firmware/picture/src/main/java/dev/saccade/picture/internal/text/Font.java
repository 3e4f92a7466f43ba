package dev.saccade.picture.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The built-in font, drawn in {@code font.txt}. A glyph is a {@code long} of dots, row by row: two
 * rows for a capital's accent, seven down to the baseline, and two below it.
 */
final class Font {
  static final int WIDTH = 5;
  static final int HEIGHT = 11;

  private static final int ACCENT_ROWS = 2;
  private static final int DRAWN_ROWS = HEIGHT - ACCENT_ROWS;

  /** The top two drawn rows: accents are drawn there, and a small letter leaves them free. */
  private static final long TOP = ((1L << (ACCENT_ROWS * WIDTH)) - 1) << (ACCENT_ROWS * WIDTH);

  /** The file draws each accent under the letter that it makes of a small a, or of a c. */
  private static final String ACCENT_NAMES = "áàâäãåçč";

  private static final int PLACEHOLDER = '□';
  private static final Map<Integer, Long> GLYPHS = load();

  private Font() {}

  /** A glyph for each character, and a box for each that the font lacks. */
  static long[] glyphs(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .codePoints()
        .mapToLong(Font::glyph)
        .toArray();
  }

  static boolean hasDot(long glyph, int x, int y) {
    return (glyph >>> (y * WIDTH + x) & 1) != 0;
  }

  private static long glyph(int character) {
    int[] parts = partsOf(character);
    Long letter = GLYPHS.get(parts[0]);
    Long accent = parts.length == 2 ? GLYPHS.get(parts[1]) : null;
    if (letter == null || (parts.length > 1 && accent == null)) {
      return Objects.requireNonNull(GLYPHS.get(PLACEHOLDER));
    }
    if (accent == null) {
      return letter;
    }
    long plain = parts[0] == 'i' ? letter & ~TOP : letter;
    boolean collides = (plain & TOP) != 0 && (accent & TOP) != 0;
    return plain | (collides ? accent >>> (ACCENT_ROWS * WIDTH) : accent);
  }

  private static int[] partsOf(int character) {
    return Normalizer.normalize(Character.toString(character), Normalizer.Form.NFD)
        .codePoints()
        .toArray();
  }

  /** The file has bands: a line that names a glyph in every sixth column, and the rows under it. */
  private static Map<Integer, Long> load() {
    Map<Integer, Long> glyphs = new HashMap<>(Map.of((int) ' ', 0L));
    List<String> lines = lines();
    for (int band = 0; band < lines.size(); band += DRAWN_ROWS + 1) {
      String names = lines.get(band);
      for (int column = 0; column < names.length(); column += WIDTH + 1) {
        long dots = 0;
        for (int i = 0; i < DRAWN_ROWS * WIDTH; i++) {
          if (lines.get(band + 1 + i / WIDTH).charAt(column + i % WIDTH) == '#') {
            dots |= 1L << (ACCENT_ROWS * WIDTH + i);
          }
        }
        int name = names.charAt(column);
        glyphs.put(ACCENT_NAMES.indexOf(name) < 0 ? name : partsOf(name)[1], dots);
      }
    }
    return Map.copyOf(glyphs);
  }

  private static List<String> lines() {
    try (InputStream in = Objects.requireNonNull(Font.class.getResourceAsStream("font.txt"))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
