package dev.saccade.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PictureSettingsTest {
  static Stream<String> badLines() {
    return Stream.of(
        "rotation = 45",
        "rotation = -90",
        "masks = [[0.5, 0, 0.6, 1]]",
        "masks = [[0, 0.9, 1, 0.2]]",
        "masks = [[-0.1, 0, 0.5, 0.5]]",
        "masks = [[100, 100, 200, 50]]",
        "masks = [[0, 0, 0, 1]]",
        "masks = [[0, 0, 1]]",
        "masks = " + Collections.nCopies(65, "[0, 0, 1, 1]"),
        "text = \"{date}\"",
        "text = \"{a\\nb}\"",
        "text = \"" + "x".repeat(201) + "\"",
        "time_zone = \"Mars/Olympus\"",
        "stabilise_margin = 0.3",
        "stabilise_margin = 0.01");
  }

  @ParameterizedTest
  @MethodSource("badLines")
  void aBadValueGetsOneLineThatNamesItsKey(String line) {
    String message = assertThrows(InputException.class, () -> byUpdate(line)).getMessage();

    assertTrue(message.contains("line 2: picture." + line.split(" ", -1)[0] + " "), message);
    assertFalse(message.contains("\n"), message);
  }

  @Test
  void anUpdateMayGoUpToEachLimit() {
    PictureSettings picture =
        byUpdate(
            "rotation = 270\nmirror = true\nmasks = "
                + Collections.nCopies(64, "[0.7, 0.9, 0.3, 0.1]")
                + "\ntext = '"
                + "📷".repeat(200)
                + "'");

    assertEquals(64, picture.masks().size());
    assertEquals("📷".repeat(200), picture.textFor("", ""));
  }

  @Test
  void theReleasedConstructorGivesTheDefaults() {
    assertEquals(Settings.of().picture(), PictureSettings.PLAIN);
  }

  private static PictureSettings byUpdate(String lines) {
    return SettingsLayers.DEFAULTS.withOverlay("[picture]\n" + lines, "update").resolve().picture();
  }
}
