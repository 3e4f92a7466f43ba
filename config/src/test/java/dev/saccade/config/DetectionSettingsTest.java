package dev.saccade.config;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.DetectionSettings.Line;
import dev.saccade.config.DetectionSettings.Zone;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectionSettingsTest {
  private static final String TRIANGLE = "points = [[0, 0], [1, 0], [0.5, 1]]";
  private static final String SITE =
      """
      [[detection.zones]]
      name = "Entrée \\"A\\" #1"
      %s
      ignore = true

      [[detection.lines]]
      name = "gate"
      from = [0.5, 0]
      to = [0.5, 1]
      """
          .formatted(TRIANGLE);

  private static SettingsLayers layers(String toml) {
    return SettingsLayers.DEFAULTS.withOverlay(toml, "update");
  }

  private static String refusal(String toml) {
    return assertThrows(InputException.class, () -> layers(toml).resolve()).getMessage();
  }

  @Test
  void readsZonesAndLines() {
    DetectionSettings read = layers(SITE).resolve().detection();
    List<List<Double>> points = List.of(List.of(0.0, 0.0), List.of(1.0, 0.0), List.of(0.5, 1.0));
    assertEquals(List.of(new Zone("Entrée \"A\" #1", points, true)), read.zones());
    assertEquals(List.of(new Line("gate", List.of(0.5, 0.0), List.of(0.5, 1.0))), read.lines());
  }

  @Test
  void whatIsShownReadsBackFromAFileAndFromTheCommandLine() {
    DetectionSettings site = layers(SITE).resolve().detection();
    String shown = SettingsText.effective(layers(SITE));
    String table = shown.substring(shown.indexOf("[detection]")).split("\n\n", -1)[0];
    assertEquals(site, layers(table).resolve().detection());
    assertEquals(
        site,
        Settings.of(
                "detection.zones=" + ValueType.toToml(site.zones()),
                "detection.lines=" + ValueType.toToml(site.lines().getFirst()))
            .detection());
  }

  @Test
  void theReleasedConstructorGivesTheDefaultsOfTheNewKeys() {
    assertEquals(Settings.of().detection(), new DetectionSettings(true, 0.2, 200, 3000, List.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          zones = [{name = 'a', points = [[0, 0], [1, 1]]}]             | zones "a": points must be 3 to 64 corners, not 2
          zones = [{name = 'a', points = [[0, 0], [640, 0], [0, 1]]}]   | zones "a": points must be a list, each a list of 2, each a number from 0 to 1
          zones = [{name = 'a', points = [[0, 0], [0.5, 0.5], [1, 1]]}] | zones "a": its points lie in one line
          zones = [{name = 'a', T}, {name = 'A', T}]                    | zones has the name "A" twice
          zones = [{name = 'a', T}, {T}]                                | zones number 2: name is missing
          zones = [{name = "a\\nb", T}]                                 | zones "a\\nb": name must be 1 to 64
          zones = [{name = 'a', T, ignored = true}]                     | zones "a": unknown key "ignored"; did you mean ignore?
          zones = [[0, 0, 1, 1]]                                        | zones must be a list of tables, each with name, points, ignore
          lines = [{name = 'a', from = [0, 1], to = [0, 1]}]            | lines "a": from and to are the same point
          """)
  void aBadShapeIsNamed(String line, String expected) {
    String message = refusal("[detection]\n" + line.replace("T", TRIANGLE));
    assertTrue(message.startsWith("update line 2: detection." + expected), message);
  }

  @Test
  void thereAreAtMost32Zones() {
    assertEquals(32, layers(zones(32)).resolve().detection().zones().size());
    assertEquals(
        "update line 1: detection.zones has 33 entries, and the limit is 32;"
            + " remove \"z32\" and those after it",
        refusal(zones(33)));
  }

  private static String zones(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "[[detection.zones]]\nname = 'z" + i + "'\n" + TRIANGLE + "\n")
        .collect(joining());
  }
}
