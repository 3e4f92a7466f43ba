package dev.saccade.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsLayersTest {
  @TempDir Path folder;

  @Test
  void laterSourcesWin() throws IOException {
    SettingsLayers layers =
        SettingsLayers.DEFAULTS
            .withOverrides(List.of("gyro.time_offset_ms=4"))
            .withOverlay("[gyro]\ntime_offset_ms = 3\nfocal_length_px = 300", "update")
            .withFile(
                write(
                    "a.toml", "[gyro]\ntime_offset_ms = 2\nfocal_length_px = 200\naxes = 'y,x,z'"))
            .withRecordingFile(write("camera.toml", "[gyro]\naxes = 'z,y,x'\nbias = [0, 0, 1]"));
    String shown = SettingsText.effective(layers);

    assertTrue(shown.contains("time_offset_ms = 4.0  # --set\n"), shown);
    assertTrue(shown.contains("focal_length_px = 300.0  # update line 3\n"), shown);
    assertTrue(
        shown.contains("axes = \"y,x,z\"  # " + folder.resolve("a.toml") + " line 4\n"), shown);
    assertTrue(shown.contains("bias = [0.0, 0.0, 1.0]  # "), shown);
    assertEquals(List.of("gyro.time_offset_ms"), layers.overriddenOverlayKeys());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [encoder];;bitrate_kpbs = 1         | line 3: unknown key encoder.bitrate_kpbs; did you mean encoder.bitrate_kbps?
          [encoder];bitrate = 1               | line 2: unknown key encoder.bitrate; did you mean encoder.bitrate_kbps?
          [camera];keyint = 1                 | line 2: unknown key camera.keyint; did you mean encoder.keyint?
          [Encoder];Preset = 'fast'           | line 2: unknown key Encoder.Preset; did you mean encoder.preset?
          [encodr]                            | line 1: unknown key encodr
          [encoder];qp = 52                   | line 2: encoder.qp must be a whole number from 0 to 51, not 52
          [encoder];qp = '20'                 | not the text "20"
          [encoder];bitrate_kbps = 2.000      | must be a whole number
          [encoder];bitrate_kbps = 2,000      | line 2: a number has a comma
          [encoder];preset = fast             | line 2: not valid TOML; put text in quotes
          [encoder];preset = “fast”           | line 2: a value has typographic quotes
          [encoder];preset = 'turbo'          | must be one of fast, balanced, quality
          [encoder];qp = 1;qp = 2             | line 3: not valid TOML
          [encoder];qp_max = 9;qp_min = 10    | line 3: encoder.qp_min must not be above
          [gyro];focal_length_px = nan        | line 2: gyro.focal_length_px must be a number
          [gyro];bias = [1, 2]                | must be a list of 3
          [device];id = 'a/#'                 | line 2: device.id must be
          [device];id = 'all'                 | line 2: device.id must be
          [camera];width = 641                | line 2: camera.width must be even
          [mqtt];url = 'http://localhost'     | line 2: mqtt.url must be
          """)
  void anErrorNamesTheLineAndTheFix(String toml, String expected) throws IOException {
    Path file = write("bad.toml", toml.replace(';', '\n'));
    String message = refusal(() -> SettingsLayers.DEFAULTS.withFile(file).resolve());
    assertTrue(message.startsWith(file + " line ") && message.contains(expected), message);
  }

  @Test
  void overridesNeedNoQuotesAndMayHaveThem() {
    assertEquals(
        Settings.of(
            "encoder.preset=\"fast\"",
            "gyro.bias=[0.0, -0.5, 1e0]",
            "gyro.axes='y,-x,z'",
            "encoder.cabac=false",
            "device.id=\"42\"",
            "encoder.bitrate_kbps=16_000"),
        Settings.of(
            "encoder.preset=FAST",
            "gyro.bias=0,-.5,1",
            "gyro.axes=y,-x,z",
            "encoder.cabac=off",
            "device.id=42",
            "encoder.bitrate_kbps = 16000"));
    assertEquals(
        Map.of(EncoderSettings.Tool.CABAC, false),
        Settings.of("encoder.cabac=off").encoder().tools());
  }

  @Test
  void anEmptyValueUnsetsAnOptionalKey() {
    Settings set = Settings.of("encoder.cabac=on", "gyro.axes=y,x,z");
    assertEquals(Set.of("encoder.cabac", "gyro.axes"), set.changedKeys(Settings.of()));
    assertEquals(Settings.of(), set.with("encoder.cabac=", "gyro.axes="));
  }

  @Test
  void relativePathsStartFromTheFilesFolder() throws IOException {
    Path file =
        write("a.toml", "ota.trusted_keys = ['k.pub', '/k.pub']\ncamera.source = 'replay:walk'");
    SettingsLayers layers = SettingsLayers.DEFAULTS.withFile(file);
    assertEquals(
        List.of(folder.resolve("k.pub"), Path.of("/k.pub")), layers.resolve().ota().trustedKeys());
    assertEquals(
        Settings.of("camera.source=replay:" + folder.resolve("walk")).camera(),
        layers.resolve().camera());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "device.id = 'x'",
        "device.state_dir = 'x'",
        "ota.trusted_keys = []",
        "ota.trial_timeout_s = 9",
        "mqtt.ca_file = 'x'",
        "camera.source = 'replay:x'",
        "camera.source = 'v4l2:x'",
        "\"device.id\" = 'x'",
        "device = {id = 'x'}"
      })
  void anOverlayCannotNameAPathOrTheId(String toml) {
    String message = refusal(() -> SettingsLayers.DEFAULTS.withOverlay(toml, "update"));
    assertTrue(message.startsWith("update line 1: an update cannot set "), message);
  }

  @Test
  void everyKeyThatLooksLikeAPathOrAProgramIsLocal() {
    List<String> open =
        Schema.settings().stream()
            .filter(setting ->
                setting.shortName().matches("(.*_)?(file|dir|path|program|command|args|device)"))
            .filter(setting -> !setting.isLocal())
            .map(Setting::name)
            .toList();
    assertEquals(List.of(), open);
  }

  @Test
  void aSecretIsNeverShown() throws IOException {
    SettingsLayers layers =
        SettingsLayers.DEFAULTS.withOverrides(List.of("mqtt.username=u", "mqtt.password=7315"));
    List<String> texts =
        new ArrayList<>(
            List.of(
                SettingsText.effective(layers),
                SettingsText.defaultFile(layers),
                layers.resolve().toString()));
    for (String toml :
        List.of(
            "mqtt.password = 7315",
            "mqtt.password = x7315",
            "mqtt.pasword = '7315'",
            "mqtt.url = 'tcp://u:7315@localhost'")) {
      texts.add(
          refusal(() ->
              SettingsLayers.DEFAULTS
                  .withTable(TomlText.parse(toml, "a"), Path.of("a"))
                  .resolve()));
    }
    texts.forEach(text -> assertFalse(text.contains("7315"), text));
  }

  @Test
  void whatIsShownReadsBackTheSame() throws IOException {
    SettingsLayers layers =
        SettingsLayers.DEFAULTS.withOverrides(
            List.of(
                "mqtt.username=\\é\"\t#",
                "gyro.bias=1e-7,0,-3",
                "encoder.satd=no",
                "device.state_dir=/a b"));
    for (String text : List.of(SettingsText.effective(layers), SettingsText.defaultFile(layers))) {
      assertEquals(
          layers.resolve(), SettingsLayers.DEFAULTS.withFile(write("b.toml", text)).resolve());
    }
  }

  @Test
  void theDefaultFileShowsTheRealDefaults() throws IOException {
    String uncommented =
        SettingsText.defaultFile(SettingsLayers.DEFAULTS)
            .replaceAll("(?m)^#(?!id |state_dir )(\\w+ = )", "$1");
    SettingsLayers layers = SettingsLayers.DEFAULTS.withFile(write("all.toml", uncommented));
    assertTrue(layers.originOf("encoder.preset").isPresent());
    assertEquals(Settings.of(), layers.resolve());
  }

  @ParameterizedTest
  @ValueSource(strings = {"[", "{a=", "{a=["})
  void deepNestingIsRefused(String opening) {
    String toml = "gyro.bias = " + opening.repeat(20_000);
    assertTrue(
        refusal(() -> SettingsLayers.DEFAULTS.withOverlay(toml, "u")).startsWith("u line 1"));
  }

  @Test
  void aVeryLongDottedKeyIsRefused() {
    for (String toml : List.of("a.".repeat(20_000) + "a = 1", "[" + "a.".repeat(20_000) + "a]")) {
      assertTrue(refusal(() -> SettingsLayers.DEFAULTS.withOverlay(toml, "u")).length() < 300);
    }
  }

  @Test
  void damagedTextGivesSettingsOrOneShortLine() {
    Random random = new Random(2);
    List<String> lines =
        SettingsText.effective(SettingsLayers.DEFAULTS)
            .lines()
            .filter(line -> !line.startsWith("#"))
            .toList();
    List<String> pieces =
        List.of(
            "[",
            "]",
            "{",
            "}",
            "=",
            ".",
            ",",
            "\"",
            "'''",
            "\\",
            "\\u",
            "\n",
            "#",
            "-",
            "_",
            "e9",
            "0x",
            "99999999999999999999",
            "inf",
            "1979-05-27",
            "T25:00",
            "\0",
            "\033",
            "é",
            "\ud800",
            "true");
    int accepted = 0;
    int runs = 600;
    for (int run = 0; run < runs; run++) {
      int last = random.nextInt(lines.size());
      String table =
          lines.subList(0, last + 1).reversed().stream()
              .filter(line -> line.startsWith("["))
              .findFirst()
              .orElseThrow();
      StringBuilder text = new StringBuilder(table + "\n" + lines.get(last));
      for (int edit = random.nextInt(4); edit > 0; edit--) {
        int at =
            text.length()
                - random.nextInt(random.nextBoolean() ? Math.min(6, text.length()) : text.length());
        text.replace(at, at + random.nextInt(2), pieces.get(random.nextInt(pieces.size())));
      }
      String assignment = text.toString().replaceFirst("^\\[(\\w+)]\n", "$1.");
      accepted +=
          holds(() ->
              SettingsLayers.DEFAULTS.withTable(
                  TomlText.parse(text.toString(), "a"), Path.of("a")));
      accepted += holds(() -> SettingsLayers.DEFAULTS.withOverrides(List.of(assignment)));
    }
    assertTrue(accepted > runs / 5 && accepted < runs * 3 / 2, "both outcomes occur: " + accepted);
  }

  private static int holds(Supplier<SettingsLayers> load) {
    try {
      Settings settings = load.get().resolve();
      assertEquals(settings, settings.with());
      return 1;
    } catch (InputException e) {
      assertTrue(e.getMessage().matches("\\P{Cntrl}{10,500}"), e.getMessage());
      return 0;
    }
  }

  private static String refusal(Executable load) {
    return assertThrows(InputException.class, load).getMessage();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
