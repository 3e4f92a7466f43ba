package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioReaderTest {
  private static final String START = "profile = 'pan'\nduration_s = 100\n";
  private static final Path CHECKOUT = Path.of(System.getProperty("saccade.checkout"));
  private static final Bench DESK = new Bench(Path.of("absent"), null, null, false);

  private static final String Y4M = "YUV4MPEG2 W16 H16 F30:1\n";

  @TempDir Path folder;

  /** A slash stands for a line's end, and the text starts on line 3. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "clip_s = | 3 | TOML",
        "clip = 2 | 3 | did you mean clip_s",
        "clip_s = 'long' | 3 | must be a number",
        "clip_s = nan | 3 | must be a number",
        "format = 2 | 3 | upgrade",
        "[settings]/encoder.keyit = 3 | 4 | encoder.keyint",
        "[settings]/encoder.qp = 99 | 4 | encoder.qp must be",
        "[settings.mqtt]/url = 'tcp:x' | 4 | the rig sets mqtt.url",
        "[settings]/camera.paced = false | 2 | played once",
        "[fault]/kind = 'kill' | 3 | [[fault]]",
        "[[fault]]/at_s = 1 | 4 | kind is missing",
        "[[fault]]/at_s = 1/kind = 'fire' | 5 | must be one of broker_restart",
        "[[fault]]/kind = 'link_throttle'/at_s = 1/for_s = 1 | 4 | kbps is missing",
        "[[fault]]/kind = 'kill'/at_s = 1/kbps = 1 | 6 | unknown key",
        "[[fault]]/kind = 'link_cut'/at_s = 99/for_s = 2 | 5 | before duration_s",
        "[[fault]]/kind = 'kill'/at_s = 1/for_s = 5/[[fault]]/kind = 'kill'/at_s = 2 | 9 | overlaps",
        "[[fault]]/kind = 'bad_update'/at_s = 1/flaw = 'late' | 6 | forged",
        "[[fault]]/kind = 'update'/at_s = 1/config = 'x = 1' | 6 | unknown key",
        "[random_faults]/every_s = 50 | 4 | a third",
        "[random_faults]/every_s = 5/kinds = ['flood'] | 5 | must be one of",
        "[limits]/psnr_men_db = { min = 3 } | 4 | psnr_mean_db",
        "[limits]/crashes = 0 | 4 | min, max or both",
        "[limits]/crashes = {} | 4 | min, max or both",
        "[bench_limits]/crashes = { min = 2, max = 1 } | 4 | above its max",
        "[limits]/stream_hash = 'abc' | 4 | 64 hex digits"
      })
  void aMalformedScenarioNamesItsLineBeforeAnythingStarts(String text, int line, String cause)
      throws IOException {
    Path good = Files.writeString(folder.resolve("good.toml"), START);
    Path bad = Files.writeString(folder.resolve("bad.toml"), START + text.replace('/', '\n'));
    Path out = folder.resolve("out");

    String message =
        assertThrows(InputException.class, () -> Rig.run(List.of(good, bad), DESK, out, _ -> {}))
            .getMessage();

    assertTrue(message.startsWith(bad + " line " + line + ":") && message.contains(cause), message);
    assertFalse(Files.exists(out));
  }

  @Test
  void theProfileStandsInOnlyForARecordingThatIsAbsent() throws IOException {
    assertEquals("simulator, pan", read(START + "recording = 'take'", DESK).source());
    assertThrows(InputException.class, () -> read("recording = 'take'", DESK));

    Files.writeString(
        Files.createDirectories(folder.resolve("shelf/take")).resolve("video.y4m"), Y4M);
    Bench shelved = new Bench(folder, null, folder.resolve("shelf"), false);
    assertEquals("recording take", read(START + "recording = 'take'", shelved).source());
  }

  @ParameterizedTest
  @CsvSource({
    "video.y4m, '', is empty",
    "frames.csv, when, no column of times",
    "gyro.csv, a;b, no header",
    "camera.toml, gyro.axes = 1, must be text"
  })
  void aRecordingThatCannotBePlayedNamesItsLine(String part, String text, String cause)
      throws IOException {
    Path take = Files.createDirectory(folder.resolve("take"));
    Files.writeString(take.resolve("video.y4m"), Y4M);
    Files.writeString(take.resolve(part), text);

    String message =
        assertThrows(InputException.class, () -> read(START + "recording = 'take'", DESK))
            .getMessage();

    assertTrue(message.startsWith(folder.resolve("a.toml") + " line 3:"), message);
    assertTrue(message.contains(part) && message.contains(cause), message);
  }

  @Test
  void benchLimitsNarrowTheOthersOnlyOnABench() throws IOException {
    String text = START + "limits.cpu_percent.min = 1\nbench_limits.cpu_percent.max = 50\n";

    assertEquals(Limit.atLeast(1), read(text, DESK).limits().get(Metric.CPU_PERCENT));
    Bench bench = new Bench(folder, null, null, true);
    assertEquals(new Limit(1, 50), read(text, bench).limits().get(Metric.CPU_PERCENT));
  }

  @Test
  void randomFaultsFollowTheirSeed() throws IOException {
    String text = START + "[random_faults]\nevery_s = 5\nseed = ";
    List<Fault> faults = read(text + 1, DESK).faults();

    assertEquals(18, faults.size());
    assertEquals(11, faults.stream().map(Fault::kind).distinct().count());
    assertEquals(faults, read(text + 1, DESK).faults());
    assertNotEquals(faults, read(text + 2, DESK).faults());
  }

  @Test
  void aFileSavedOnWindowsIsTheSameScenario() throws IOException {
    String text = START + "[settings]\nsim.seed = 4\ndetection.ignore_zones = [[0, 0, 0.5, 1]]\n";
    Scenario clean = read(text, DESK);
    Path saved = Files.writeString(folder.resolve("a.toml"), text.replace("\n", "\r\n"), UTF_16);

    assertEquals(clean, ScenarioReader.read(saved, DESK));
    assertEquals("detection.ignore_zones = [[0, 0, 0.5, 1]]\n", clean.firmwareSettings());
  }

  @Test
  void theProjectsScenariosCoverEveryFaultAndItsManualEveryName() throws IOException {
    Set<Fault.Kind> covered = EnumSet.noneOf(Fault.Kind.class);
    try (Stream<Path> files = Files.list(CHECKOUT.resolve("hil-tests/scenarios"))) {
      for (Path file : files.filter(name -> name.toString().endsWith(".toml")).toList()) {
        ScenarioReader.read(file, DESK).faults().forEach(fault -> covered.add(fault.kind()));
      }
    }
    assertEquals(EnumSet.allOf(Fault.Kind.class), covered);
    Path soak = CHECKOUT.resolve("hil-tests/scenarios/long/soak.toml");
    assertEquals(58, ScenarioReader.read(soak, DESK).faults().size());

    String manual = Files.readString(CHECKOUT.resolve("docs/rig.md"));
    Stream.concat(
            covered.stream().map(Fault.Kind::label), Stream.of(Metric.values()).map(Metric::label))
        .forEach(name -> assertTrue(manual.contains('`' + name + '`'), name));
  }

  private Scenario read(String text, Bench bench) throws IOException {
    return ScenarioReader.read(Files.writeString(folder.resolve("a.toml"), text), bench);
  }
}
