package dev.saccade.config;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Parses TOML within limits. The first fault becomes an {@link InputException} with its line. */
public final class TomlText {
  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_NESTING = 16;
  private static final int MAX_MESSAGE_CHARS = 160;
  private static final Pattern DECIMAL_COMMA = Pattern.compile("=\\s*[-+]?\\d+,\\d");
  private static final Pattern BARE_WORD = Pattern.compile("^[^=#]*=\\s*[A-Za-z/][^\"']*$");
  private static final Pattern CURLY_QUOTE = Pattern.compile("=\\s*\\[?\\s*[‘’“”„]");

  private TomlText() {}

  /** Reads a file in any encoding that {@link TextFile} knows. */
  public static TomlTable read(Path file) {
    return parse(TextFile.read(file, MAX_BYTES), file.toString());
  }

  /** Parses text that errors call {@code name}. */
  public static TomlTable parse(String text, String name) {
    if (text.length() > MAX_BYTES) {
      throw new InputException(name + " is past the limit of " + MAX_BYTES + " bytes; shorten it");
    }
    TomlParseResult table =
        Toml.parse(text, TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING));
    if (table.hasErrors()) {
      TomlParseError error = table.errors().getFirst();
      int number = error.position().line();
      String line = text.lines().skip(number - 1L).findFirst().orElse("");
      throw new InputException(name + " line " + number + ": " + explain(error, line));
    }
    return table;
  }

  private static String explain(TomlParseError error, String line) {
    // The parser's message quotes what it met.
    if (line.toLowerCase(Locale.ROOT).contains("password")) {
      return "not valid TOML; give the key once, with its value in straight quotes";
    }
    if (DECIMAL_COMMA.matcher(line).find()) {
      return "a number has a comma; write it as in 1500 or 1.5";
    }
    if (CURLY_QUOTE.matcher(line).find()) {
      return "a value has typographic quotes; use straight ones, as in \"text\"";
    }
    String message = Messages.shorten(Messages.reason(error), MAX_MESSAGE_CHARS);
    if (message.startsWith("Unexpected") && BARE_WORD.matcher(line).find()) {
      return "not valid TOML; put text in quotes, and write true and false in lower case";
    }
    return "not valid TOML: " + message;
  }
}
