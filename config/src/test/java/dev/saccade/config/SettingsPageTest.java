package dev.saccade.config;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
  private static final String MARK = "<!-- The rest is generated from the section records. -->\n\n";

  @Test
  void theReferenceMatchesTheCode() throws IOException {
    Path page = Path.of(System.getProperty("saccade.checkout"), "docs", "settings.md");
    String text = Files.readString(page);
    String expected = text.substring(0, text.indexOf(MARK)) + MARK + SettingsText.reference();
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(page, expected);
    }
    assertEquals(
        expected, Files.readString(page), "run: mvn -Dquick -pl config -am test -Dregenerate");
  }
}
