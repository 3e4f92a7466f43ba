package dev.saccade.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  private static final String TEXT = "# café\na = 1\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void everyEncodingMarkAndLineEndReadsTheSame(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        Path file =
            Files.writeString(
                folder.resolve("a"), mark + TEXT.replace("\n", end), Charset.forName(charset));
        assertEquals(TEXT, TextFile.read(file, 100));
      }
    }
  }

  @Test
  void aLegacyCodePageIsNotGuessed() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "\n" + TEXT, ISO_8859_1);
    assertEquals(file + " line 2: not valid UTF-8; save the file as UTF-8", refusal(file, 100));
    assertEquals("\n# caf\ufffd\na = 1\n", TextFile.readLenient(file, 100));
  }

  @Test
  void aFileThatIsMissingLargeOrBinaryIsRefused() throws IOException {
    Path file = folder.resolve("a");
    assertTrue(refusal(file, 4).contains("no such file"));
    assertTrue(refusal(folder, 4).contains("directory"));
    Files.writeString(file, "ab\0d");
    assertTrue(refusal(file, 3).contains("past the limit of 3 bytes"));
    assertTrue(refusal(file, 4).contains("not a text file"));
  }

  private static String refusal(Path file, int limit) {
    return assertThrows(InputException.class, () -> TextFile.read(file, limit)).getMessage();
  }
}
