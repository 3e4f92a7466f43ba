package dev.saccade.benchmarks.codec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarksTest {
  @TempDir Path folder;

  private Path video;

  @BeforeEach
  void makeClip() throws IOException {
    video = folder.resolve("tiny.y4m");
    Ffmpeg.run(
        "-f",
        "lavfi",
        "-i",
        "testsrc2=size=96x64",
        "-frames:v",
        "8",
        "-pix_fmt",
        "yuv420p",
        video.toString());
  }

  @Test
  void psnrAgreesWithFfmpegs() throws Exception {
    Clip clip = Clip.load(video, 8);
    Path stream = folder.resolve("a.264");
    Contender.named("x264-veryfast").encode(new Contender.Input(clip, video), 30, stream);
    String log =
        Programs.run(
            List.of(
                "ffmpeg",
                "-nostdin",
                "-i",
                stream.toString(),
                "-i",
                video.toString(),
                "-lavfi",
                "psnr",
                "-f",
                "null",
                "-"));
    Matcher figures = Pattern.compile("average:(\\S+) min:(\\S+)").matcher(log);
    assertTrue(figures.find(), log);

    Quality quality = Quality.ofStream(stream, clip);
    assertEquals(Double.parseDouble(figures.group(1)), quality.meanPsnr(), 1e-3);
    assertEquals(Double.parseDouble(figures.group(2)), quality.worstPsnr(), 1e-3);
  }

  @Test
  void theComparisonRanksEncodersWhoseOrderIsKnown() {
    String report = run("compare", "--rounds=0", "--encoders=x264-medium,jcodec,saccade-fast");
    assertTrue(
        report.matches(
            "(?s).*\\| x264-medium +\\| +\\+0\\.0% .*\\| jcodec +\\| +\\+[1-9].*\\| saccade-fast +\\| +[-+]\\d.*"),
        report);
  }

  @Test
  void atASetBitrateASlowPresetBeatsTheFastestByEachMeasure() throws IOException {
    video = folder.resolve("scrolling.y4m");
    Ffmpeg.run(
        "-f",
        "lavfi",
        "-i",
        "testsrc2=size=96x64,scroll=h=0.07,format=yuv420p",
        "-frames:v",
        "8",
        video.toString());
    String report = run("link", "--frames=30", "--encoders=pi-low-latency,x264-medium");
    assertTrue(report.matches("(?s)(.*\\| x264-medium +\\| +-\\d){3}.*"), report);
  }

  @Test
  void theAblationFindsThatCabacSavesBits() {
    String report = run("ablate", "--rounds=0", "--only=cabac");
    assertTrue(report.matches("(?s).*\\| cabac +\\| +on \\| +-\\d.*"), report);
  }

  @Test
  void thePlotIsXmlWithAPointForEachEncoder() throws Exception {
    List<Plot.Mark> marks =
        List.of(new Plot.Mark("a", 1, 100, false), new Plot.Mark("b", 2, 60, true));
    Path file = Files.writeString(folder.resolve("plot.svg"), new Plot(marks, "a").svg());
    assertEquals(
        2,
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getElementsByTagName("circle")
            .getLength());
  }

  private String run(String... arguments) {
    StringWriter text = new StringWriter();
    int exit =
        Benchmarks.commandLine()
            .setOut(new PrintWriter(text))
            .setErr(new PrintWriter(text))
            .execute(
                Stream.concat(Stream.of(arguments), Stream.of(video.toString()))
                    .toArray(String[]::new));
    assertEquals(0, exit, text.toString());
    return text.toString();
  }
}
