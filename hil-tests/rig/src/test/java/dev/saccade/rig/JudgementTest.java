package dev.saccade.rig;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.rig.Sighting.Telemetry;
import dev.saccade.rig.Sighting.Unit;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** The rig's measuring, on streams from another encoder and on evidence with known answers. */
class JudgementTest {
  private static final int FRAMES = 30;

  @TempDir static Path folder;
  private static Scenario scenario;
  private static Clip clip;

  @BeforeAll
  static void record() throws IOException {
    String text =
        """
        description = "<script> & co"
        profile = "vibration"
        duration_s = 2
        clip_s = 1
        settings.camera = { width = 96, height = 64 }
        limits.heap_growth_mb = { max = 1 }
        """;
    Path file = Files.writeString(folder.resolve("a.toml"), text);
    scenario = ScenarioReader.read(file, new Bench(folder, null, null, false));
    clip = Clip.record(scenario, folder.resolve("clip"));
  }

  @Test
  void psnrIsFfmpegsOwnFigure() throws Exception {
    Path stream = encode("null", 30);
    Path log = folder.resolve("psnr.log");
    Ffmpeg.run(
        "-r",
        "30",
        "-i",
        stream.toString(),
        "-i",
        folder + "/clip/video.y4m",
        "-lavfi",
        "psnr=stats_file=" + log,
        "-f",
        "null",
        "-");
    Pictures pictures = Pictures.judge(stream, units(FRAMES), clip, folder);

    assertEquals(0, pictures.errors(), pictures.firstError());
    List<String> lines = Files.readAllLines(log);
    for (int i = 0; i < FRAMES; i++) {
      double theirs = Double.parseDouble(lines.get(i).replaceAll(".*psnr_avg:(\\S+).*", "$1"));
      assertEquals(theirs, pictures.psnr().get(i).value(), 0.01);
    }
  }

  @Test
  void aLongStreamThatStartsAnywhereInTheLoopIsMatchedToItsFrames() throws Exception {
    Path stream = encode("loop=110:30,trim=start_frame=7:end_frame=3207", 0);
    Pictures pictures = Pictures.judge(stream, units(3200), clip, folder);

    assertEquals(0, pictures.errors(), pictures.firstError());
    assertEquals(1600, pictures.psnr().size());
    assertTrue(pictures.psnr().stream().allMatch(point -> point.value() == 100));
  }

  @Test
  void damageAndFramesThatDoNotShowAreDecodeErrors() throws Exception {
    Path stream = encode("null", 20);
    assertEquals(2, Pictures.judge(stream, units(FRAMES + 2), clip, folder).errors());

    byte[] bytes = Files.readAllBytes(stream);
    for (int at = bytes.length / 2; at < bytes.length - 40; at += 301) {
      Arrays.fill(bytes, at, at + 40, (byte) 0x40);
    }
    assertTrue(
        Pictures.judge(Files.write(stream, bytes), units(FRAMES), clip, folder).errors() > 0);
  }

  @Test
  void deliveryDelayAndRecoveryAreCountedAsStated() {
    List<Unit> units =
        units(70).stream().filter(u -> u.captured() < 0.5 || u.captured() >= 1).toList();
    Strike cut = new Strike(new Fault(Fault.Kind.LINK_CUT, 0.5, 0.3, 0, ""), 0.5, 0.8, "");
    Map<Metric, Double> values = outcome(units, List.of(), List.of(cut)).values();

    assertEquals(45, values.get(Metric.FRAMES_DELIVERED));
    assertEquals(75, values.get(Metric.DELIVERED_PERCENT));
    assertEquals(45 * 8 / 2.0, values.get(Metric.BITRATE_KBPS), 1e-6);
    assertEquals(50, values.get(Metric.DELAY_P95_MS), 1e-6);
    assertEquals(16 / 30.0, values.get(Metric.LONGEST_GAP_S), 1e-6);
    assertEquals(0.25, values.get(Metric.RECOVERY_S), 1e-6);
  }

  @Test
  void percentilesMemoryAndCpuAreCountedAsStated() {
    List<Unit> units =
        IntStream.range(0, 100)
            .mapToObj(i -> new Unit(9, i, i / 50.0, i / 50.0 + (100 - i) / 1e3, 1))
            .toList();
    List<Telemetry> reports =
        List.of(
            new Telemetry(1, Map.of("resident_mb", 150, "cpu_percent", 20)),
            new Telemetry(2, Map.of()),
            new Telemetry(3, Map.of("resident_mb", 120, "cpu_percent", 70)));

    Map<Metric, Double> values = outcome(units, reports, List.of()).values();

    assertEquals(50, values.get(Metric.DELAY_P50_MS), 1e-6);
    assertEquals(95, values.get(Metric.DELAY_P95_MS), 1e-6);
    assertEquals(99, values.get(Metric.DELAY_P99_MS), 1e-6);
    assertEquals(150, values.get(Metric.MEMORY_MB));
    assertEquals(45, values.get(Metric.CPU_PERCENT));
  }

  @Test
  void aStreamWithAnotherHashMissesThatLimit() throws IOException {
    String text = "profile = 'still'\nlimits.stream_hash = '" + "AB".repeat(32) + "'";
    Path file = Files.writeString(folder.resolve("hash.toml"), text);
    Scenario hashed = ScenarioReader.read(file, new Bench(folder, null, null, false));
    Outcome sound = outcome(units(60), List.of(), List.of());
    Function<String, String> verdict =
        hash ->
            new Outcome(hashed, sound.seen(), sound.pictures(), sound.values(), hash, 1).headline();

    assertEquals("passed hash", verdict.apply("ab".repeat(32)));
    assertEquals("FAILED hash: stream_hash", verdict.apply("ba".repeat(32)));
  }

  @Test
  void aFaultIsMarkedOnEveryPlotAndListedInTheJson() throws IOException {
    Strike cut = new Strike(new Fault(Fault.Kind.LINK_CUT, 0.5, 0.5, 0, ""), 0.5, 1, "");
    List<Outcome> outcomes = List.of(outcome(units(60), List.of(), List.of(cut)));

    String[] plots = HtmlReport.of(outcomes, "desk").split("<svg", -1);
    Map<String, Object> json = JSON.std.mapFrom(JsonReport.of(outcomes, "desk"));

    assertEquals(1 + 3, plots.length, "frame rate, bitrate and delay");
    for (int i = 1; i < plots.length; i++) {
      // The second quarter of an axis from 40 to 352.
      assertTrue(plots[i].contains("class=\"fault\" x=\"118\" y=\"16\" width=\"78\""), plots[i]);
    }
    assertEquals(
        List.of(Map.of("kind", "link_cut", "start_s", 0.5, "end_s", 1.0, "recovery_s", 0.05)),
        ((Map<?, ?>) ((List<?>) json.get("scenarios")).getFirst()).get("faults"));
  }

  @ParameterizedTest
  @EnumSource(names = {"APPLIED", "REJECTED", "ROLLED_BACK"})
  void aGoodUpdateFailsTheScenarioUnlessItIsApplied(Status verdict) throws IOException {
    String text =
        "profile = 'pan'\nduration_s = 2\n[[fault]]\nkind = 'update'\nat_s = 1\nconfig = ''";
    Scenario updating =
        ScenarioReader.read(
            Files.writeString(folder.resolve("b.toml"), text),
            new Bench(folder, null, null, false));
    List<Strike> strikes = List.of(new Strike(updating.faults().getFirst(), 1, 1.1, "id"));
    var answers =
        List.of(new Sighting.Answer(1.1, new UpdateState(1, verdict, "", "id", 1, List.of())));
    Evidence seen = new Evidence(2, units(60), List.of(), answers, 0, 1, strikes, List.of(), "");

    assertEquals(
        verdict == Status.APPLIED ? List.of() : List.of("updates_applied"),
        judge(updating, seen).misses().stream().map(Check::name).toList());
  }

  @Test
  void aLeakShowsThroughTheSawtoothAndPastARestart() {
    assertTrue(outcome(units(60), telemetry(0), List.of()).passed());

    Outcome leaky = outcome(units(60), telemetry(0.1), List.of());
    assertEquals(List.of("heap_growth_mb"), leaky.misses().stream().map(Check::name).toList());
    assertEquals(5, leaky.values().get(Metric.HEAP_GROWTH_MB), 1e-6);
  }

  @Test
  void theReportsAreWellFormedAndKeepTextAsText() throws Exception {
    List<Outcome> outcomes = List.of(outcome(units(60), telemetry(0.1), List.of()));
    InputSource xml = new InputSource(new StringReader(JunitReport.of(outcomes, "a\"b")));
    Document junit = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(xml);
    String html = HtmlReport.of(outcomes, "desk");

    assertEquals(4, junit.getElementsByTagName("testcase").getLength());
    assertEquals(1, junit.getElementsByTagName("failure").getLength());
    assertEquals("]]> <log>?", junit.getElementsByTagName("system-err").item(0).getTextContent());
    assertTrue(html.contains("&lt;script&gt; &amp; co") && html.contains("<svg"));
    assertFalse(html.matches("(?s).*(<script|<link|src=|url\\(|https?:).*"));
  }

  private static Outcome outcome(
      List<Unit> units, List<Telemetry> telemetry, List<Strike> strikes) {
    Evidence seen =
        new Evidence(2, units, telemetry, List.of(), 0, 1, strikes, List.of(), "]]> <log>\0");
    return judge(scenario, seen);
  }

  private static Outcome judge(Scenario scenario, Evidence seen) {
    Pictures pictures = new Pictures(0, "", List.of());
    return new Outcome(
        scenario, seen, pictures, Measurer.measure(scenario, seen, clip, pictures), "", 1);
  }

  /** A process that lives for 100 reports, and then a new one. */
  private static List<Telemetry> telemetry(double leak) {
    return IntStream.range(0, 120)
        .map(i -> i % 100)
        .mapToObj(age ->
            new Telemetry(age, Map.of("uptime_s", age, "heap_mb", 20 + age % 5 * 9 + leak * age)))
        .toList();
  }

  private static List<Unit> units(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Unit(9, 777 + clip.format().nanosAt(i), i / 30.0, i / 30.0 + 0.05, 1000))
        .toList();
  }

  private static Path encode(String filters, int qp) throws IOException {
    Path stream = folder.resolve("stream.264");
    Ffmpeg.run(
        "-i",
        folder + "/clip/video.y4m",
        "-vf",
        filters + ",setpts=N/30/TB",
        "-c:v",
        "libx264",
        "-preset",
        qp == 0 ? "ultrafast" : "medium",
        "-qp",
        "" + qp,
        stream.toString());
    return stream;
  }
}
