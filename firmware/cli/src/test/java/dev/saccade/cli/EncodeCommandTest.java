package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a command line, @ stands for the test's folder. */
class EncodeCommandTest {
  private static final int WIDTH = 200;
  private static final int HEIGHT = 120;
  private static final int FRAME_BYTES = WIDTH * HEIGHT * 3 / 2;
  private static final int FRAMES = 20;

  @TempDir static Path folder;

  @BeforeAll
  static void record() throws IOException {
    succeed(
        "record @take --frames 20 --set camera.width=200 --set camera.height=120"
            + " --set sim.profile=vibration --set sim.gyro_axes=y,-x,z");
    Files.writeString(folder.resolve("422.y4m"), "YUV4MPEG2 W16 H16 F30:1 C422\nFRAME\n");
    Files.writeString(folder.resolve("odd.y4m"), "YUV4MPEG2 W17 H16 F30:1\nFRAME\n");
    Files.writeString(folder.resolve("none.y4m"), "YUV4MPEG2 W16 H16 F30:1\n");
    String frame = "FRAME\n" + "x".repeat(384);
    Files.writeString(folder.resolve("torn.y4m"), "YUV4MPEG2 W16 H16\n" + frame + "xx" + frame);
  }

  @Test
  void recordWritesEveryPartWithTheTrueCalibration() throws IOException {
    assertEquals(FRAMES * FRAME_BYTES, frames("take/video.y4m").length);
    assertEquals(FRAMES + 1, text("take/frames.csv").lines().count());
    assertTrue(text("take/gyro.csv").startsWith("t,gx,gy,gz\n"));
    assertTrue(text("take/camera.toml").contains("axes = \"y,-x,z\""));
  }

  @Test
  void recordCopiesAReplayForItsDurationAndNeverOverwrites() throws IOException {
    String line = "record @copy --duration 0.5 --set camera.source=replay:@take";
    succeed(line);

    assertArrayEquals(
        Arrays.copyOf(frames("take/video.y4m"), 15 * FRAME_BYTES), frames("copy/video.y4m"));
    assertEquals(text("take/camera.toml"), text("copy/camera.toml"));
    assertTrue(run(2, line).contains("already holds a recording"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fast", "balanced", "quality"})
  void theReconstructionIsWhatFfmpegShowsAndTheStatsAddUp(String preset) throws IOException {
    succeed("encode @take -o @a.264 --recon @a.y4m --stats @a.json --preset " + preset);

    assertArrayEquals(Ffmpeg.decode(bytes("a.264")), frames("a.y4m"));
    assertEquals(List.of((long) FRAMES), figures("a.json", "frames"));
    List<Long> sizes = figures("a.json", "bytes");
    assertEquals(FRAMES + 1, sizes.size());
    assertEquals(bytes("a.264").length, sizes.getLast());
    assertEquals(2 * sizes.getLast(), sizes.stream().mapToLong(size -> size).sum());
    assertTrue(figures("a.json", "search_points").getLast() > 0);
  }

  @Test
  void aGyroEncodeGivesTheSameBytesEveryTime() throws IOException {
    succeed("encode @take -o @a.264 --threads 1 --stats @a.json");
    succeed("encode @take -o @b.264 --threads 2 --vectors @b.csv --overlay @b.y4m");

    assertArrayEquals(bytes("a.264"), bytes("b.264"));
    assertTrue(figures("a.json", "hinted_frames").getFirst() > 0);
    assertEquals(FRAMES * FRAME_BYTES, frames("b.y4m").length);
    assertTrue(text("b.csv").lines().count() > FRAMES);
  }

  @Test
  void noGyroEncodesTheVideoAloneAndALogCanBeAddedToIt() throws IOException {
    succeed("encode @take -o @a.264 --no-gyro --stats @a.json");
    succeed("encode @take/video.y4m -o @b.264");
    assertArrayEquals(bytes("a.264"), bytes("b.264"));
    assertEquals(List.of(0L), figures("a.json", "hinted_frames"));

    succeed(
        "encode @take/video.y4m -o @a.264 --gyro @take/gyro.csv --stats @a.json"
            + " --set gyro.axes=y,-x,z --set gyro.focal_length_px=147");
    assertTrue(figures("a.json", "hinted_frames").getFirst() > 0);
  }

  @Test
  void theRateOptionsChooseTheMode() throws IOException {
    assertEquals(size(""), size("--qp 27"));
    assertTrue(size("--qp 20") > size("--qp 34"));
    assertTrue(size("--bitrate 1500") > 2 * size("--bitrate 150"));
    assertEquals(size("--bitrate 150"), size("--set encoder.bitrate_kbps=150"));
    assertTrue(size("--qp 40 --bitrate 1500") < size("--bitrate 1500") / 2);
  }

  @Test
  void paddedRawFramesGiveTheSameBytesAsPackedOnesAndSignalTheirRange() throws IOException {
    String source = folder.resolve("take/video.y4m").toString();
    Files.write(folder.resolve("packed.yuv"), frames("take/video.y4m"));
    Files.write(
        folder.resolve("padded.yuv"),
        Ffmpeg.run("-i", source, "-vf", "pad=256:120:0:0:red", "-f", "rawvideo", "-"));
    String raw = " --size 200x120 --fps 12.5 --full-range --frames 4";
    succeed("encode @packed.yuv -o @a.264" + raw);
    succeed("encode @padded.yuv -o @b.264 --stride 256" + raw);

    assertArrayEquals(bytes("a.264"), bytes("b.264"));
    assertEquals(4 * FRAME_BYTES, Ffmpeg.decode(bytes("b.264")).length);
    String shown = Ffmpeg.probe("-show_streams", folder.resolve("b.264").toString());
    assertTrue(shown.contains("color_range=pc"), shown);
    assertTrue(shown.matches("(?s).*color_space=(bt470bg|smpte170m).*"), shown);
    assertTrue(shown.contains("frame_rate=25/2"), shown);
  }

  @Test
  void theRateTheAspectAndTheColoursReachTheStream() throws IOException {
    String source = "-f lavfi -i testsrc=s=64x48:d=0.1,format=yuv420p,setsar=20/11 -c:v ffv1";
    String tags = " -color_primaries bt2020 -color_trc arib-std-b67 -colorspace bt2020nc ";
    Ffmpeg.run((source + tags + folder.resolve("hlg.mkv")).split(" "));

    assertTrue(run(0, "encode @hlg.mkv -o @a.264 --fps 30000/1001").contains("is HDR"));
    String entries =
        "stream=sample_aspect_ratio,color_space,color_transfer,color_primaries,r_frame_rate";
    assertEquals(
        "20:11,bt2020nc,arib-std-b67,bt2020,30000/1001",
        Ffmpeg.probe("-show_entries", entries, "-of", "csv=p=0", folder + "/a.264").strip());
  }

  @Test
  void aCutFileIsEncodedUpToTheCutWithAWarning() throws IOException {
    Files.write(
        folder.resolve("cut.y4m"), Arrays.copyOf(bytes("take/video.y4m"), FRAME_BYTES * 5 / 2));

    assertTrue(run(0, "encode @cut.y4m -o @a.264").contains("cut inside frame 3"));
    assertEquals(2 * FRAME_BYTES, Ffmpeg.decode(bytes("a.264")).length);
  }

  @Test
  void pipesCarryTheSameStreamAndNothingElse() throws IOException, InterruptedException {
    succeed("encode @take/video.y4m -o @a.264 --frames 2 --set encoder.kernels=scalar");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Saccade.class.getName()));
    command.addAll(List.of("encode - -o - --frames 2 --set encoder.kernels=scalar".split(" ")));
    Process process =
        new ProcessBuilder(command)
            .redirectInput(folder.resolve("take/video.y4m").toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertArrayEquals(bytes("a.264"), process.getInputStream().readAllBytes());
    assertEquals(0, process.waitFor());
  }

  @ParameterizedTest
  @CsvSource({
    "@absent.y4m, does not exist",
    "@422.y4m, 422",
    "@odd.y4m, even",
    "@none.y4m, no frames",
    "@torn.y4m, damaged",
    "@take --qp 52, --qp",
    "@take --preset slow, --preset",
    "@take --frames 0, --frames",
    "@take --set encoder.keyit=3, encoder.keyint",
    "@take --gyro @absent.csv, absent.csv",
    "@take --gyro @take/gyro.csv --no-gyro, contradict",
    "@take --fps 0, --fps",
    "@take --fps 30/0, --fps",
    "@take --fps NaN, --fps",
    "@take --stride 256, --size",
    "@take --size 9000x9000, limit",
    "@take --stats @nowhere/a.json, cannot write",
    "@take --recon @take/video.y4m, part of the input",
    "@take --recon @kept.264, two outputs"
  })
  void badInputIsOneLineAndTheOutputSurvives(String arguments, String cause) throws IOException {
    Files.writeString(folder.resolve("kept.264"), "precious");
    String error = run(2, "encode -o @kept.264 " + arguments);

    assertEquals(1, error.lines().count(), error);
    assertTrue(error.contains(cause), error);
    assertEquals("precious", text("kept.264"));
    try (Stream<Path> files = Files.list(folder)) {
      assertFalse(files.anyMatch(file -> file.toString().endsWith(".part")));
    }
  }

  private static int size(String options) throws IOException {
    run(0, "encode @take/video.y4m -o @sized.264 " + options);
    return bytes("sized.264").length;
  }

  private static void succeed(String line) {
    assertEquals("", run(0, line));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--frames 1 --stats", "--recon"})
  void aFullDiskIsAFailureAndTheOutputSurvives(String option) throws IOException {
    Files.writeString(folder.resolve("kept.264"), "precious");

    assertEquals(
        "saccade: cannot write /dev/full: No space left on device; check the disk and its room\n",
        run(1, "encode @take -o @kept.264 " + option + " /dev/full"));
    assertEquals("precious", text("kept.264"));
  }

  /** Returns what went to standard error. */
  private static String run(int status, String line) {
    StringWriter errors = new StringWriter();
    String[] words =
        Stream.of(line.split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    int actual = Saccade.commandLine().setErr(new PrintWriter(errors)).execute(words);
    assertEquals(status, actual, errors.toString());
    return errors.toString();
  }

  private static List<Long> figures(String name, String key) throws IOException {
    return Pattern.compile('"' + key + "\": (\\d+)")
        .matcher(text(name))
        .results()
        .map(found -> Long.parseLong(found.group(1)))
        .toList();
  }

  private static byte[] frames(String y4m) throws IOException {
    return Ffmpeg.run("-i", folder.resolve(y4m).toString(), "-f", "rawvideo", "-");
  }

  private static String text(String name) throws IOException {
    return new String(bytes(name), US_ASCII);
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }
}
