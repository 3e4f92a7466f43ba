package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** FFmpeg's decode must equal the encoder's reconstruction, byte for byte. */
class ConformanceTest {
  @BeforeAll
  static void compileKernels() {
    Encoder.warmUp(KernelChoice.AUTO);
  }

  @ParameterizedTest
  @EnumSource(Tool.class)
  void eachToolAloneDecodesToTheReconstruction(Tool tool) throws IOException {
    Clip clip = Clip.busy(100, 84, 10, 2, new Random(1));
    EncoderConfig.Builder config = clip.config().qp(24);
    for (Tool other : Tool.values()) {
      config.tool(other, other == tool || other == neededBy(tool));
    }
    double psnr = Encoding.of(clip, config).assertFfmpegAgrees(tool.name()).psnr();
    assertTrue(psnr > 35, "PSNR " + psnr);
  }

  private static Tool neededBy(Tool tool) {
    return switch (tool) {
      case FAST_DIRECT -> Tool.B_FRAMES;
      case FAST_MODE_DECISION -> Tool.PARTITIONS;
      case DISPOSABLE_FRAMES -> Tool.QP_CASCADE;
      case SCENE_CUT -> Tool.PREPASS;
      default -> tool;
    };
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("saccade.seeds", 104));
  }

  /** The seeds take every QP in turn; the sizes, noise, tools, hints and events are random. */
  @ParameterizedTest
  @MethodSource("seeds")
  void randomSettingsDecodeAndGiveTheSameBytesOnAnyKernelsAndThreads(int seed) throws IOException {
    Encoding plain =
        encodeAtRandom(seed, KernelChoice.SCALAR, 1).assertFfmpegAgrees("seed " + seed);
    assertArrayEquals(
        plain.stream(), encodeAtRandom(seed, KernelChoice.VECTOR, 2 + seed % 4).stream());
  }

  private static Encoding encodeAtRandom(int seed, KernelChoice kernels, int threads) {
    Random random = new Random(seed * 7919L);
    int width = seed % 13 == 0 ? 16 : 2 + 2 * random.nextInt(80);
    int height = seed % 13 == 0 ? 16 : 2 + 2 * random.nextInt(56);
    int noise = new int[] {0, 1, 3, 8, 40, 250}[random.nextInt(6)];
    Clip clip = Clip.busy(width, height, 14, noise, random);
    EncoderConfig.Builder config = clip.config().qp(seed % 52).kernels(kernels).threads(threads);
    config.preset(pick(Preset.values(), random)).keyint(3 + random.nextInt(20));
    config.profile(random.nextBoolean() ? Profile.HIGH : pick(Profile.values(), random));
    config.search(
        random.nextInt(4) == 0 ? pick(SearchMethod.values(), random) : SearchMethod.PREDICTIVE);
    for (Tool tool : Tool.values()) {
      if (random.nextInt(3) > 0) {
        config.tool(tool, random.nextBoolean());
      }
    }
    if (seed >= 52 && random.nextBoolean()) {
      config
          .bitrate(1 + random.nextInt(1 << random.nextInt(10)))
          .bufferMillis(100 + random.nextInt(900));
      config.qpRange(random.nextInt(20), random.nextBoolean() ? 51 : 30 + random.nextInt(20));
    }
    MotionHints wild =
        (timestamp, reference, vectors) -> {
          int spread = 1 << random.nextInt(20);
          Arrays.setAll(vectors, i -> random.nextInt(2 * spread) - spread);
          return pick(MotionHints.Trust.values(), random);
        };
    return Encoding.of(
        clip,
        config,
        wild,
        (encoder, n) -> {
          switch (random.nextInt(24)) {
            case 0 -> encoder.requestKeyFrame();
            case 1 -> encoder.flush();
            case 2 -> encoder.setEffort(random.nextInt(Encoder.FULL_EFFORT + 1));
            case 3 -> encoder.setBitrate(1 + random.nextInt(500));
            default -> {}
          }
        });
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void aTallPictureGivesTheSameBytesInBandsOfRows(Preset preset) throws IOException {
    Clip clip = Clip.busy(418, 770, 6, 2, new Random(3));
    EncoderConfig.Builder config = clip.config().preset(preset).kernels(KernelChoice.VECTOR);
    byte[] alone = Encoding.of(clip, config.threads(1)).assertFfmpegAgrees("tall").stream();
    for (int threads = 2; threads <= 4; threads++) {
      assertArrayEquals(alone, Encoding.of(clip, config.threads(threads)).stream());
    }
  }

  @Test
  void aCalmSceneKeepsItsBackgroundWhileFrameNumbersWrap() throws IOException {
    Clip clip =
        Clip.paint(
            160,
            96,
            600,
            (plane, x, y, n) ->
                plane == 0 && y < 32 && (x + 8 * n) % 320 < 96 ? 220 : Clip.texture(plane, x, y));
    EncoderConfig.Builder config = clip.config().keyint(1000);
    Encoding kept = Encoding.of(clip, config).assertFfmpegAgrees("calm");
    Encoding forgotten = Encoding.of(clip, config.tool(Tool.SECOND_REFERENCE, false));
    assertTrue(kept.bytes() < 0.9 * forgotten.bytes(), kept.bytes() + " of " + forgotten.bytes());
  }

  private static <T> T pick(T[] values, Random random) {
    return values[random.nextInt(values.length)];
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void frameNumbersWrapInALongRunWithNoKeyFrame(Preset preset) throws IOException {
    Clip clip = Clip.busy(48, 32, 30, 1, new Random(2)).bounced(600);
    Encoding.of(
            clip,
            clip.config()
                .preset(preset)
                .keyint(1000)
                .tool(Tool.SECOND_REFERENCE, true)
                .tool(Tool.SCENE_CUT, false))
        .assertFfmpegAgrees(preset.name());
  }

  @ParameterizedTest
  @CsvSource({"0, BASELINE", "0, HIGH", "26, HIGH", "51, BASELINE", "51, HIGH"})
  void theHarshestPicturesDecode(int qp, Profile profile) throws IOException {
    Random random = new Random(3);
    Clip clip =
        Clip.paint(
            64,
            64,
            12,
            (plane, x, y, n) ->
                255 * (n < 9 ? ((x >> (n / 2)) + (y >> (n / 2)) + n) & 1 : random.nextInt(2)));
    Encoding.of(clip, clip.config().qp(qp).qpRange(qp, qp).profile(profile))
        .assertFfmpegAgrees("QP " + qp);
  }

  @Test
  void vectorsReachFarOutsideThePicture() throws IOException {
    Clip clip = Clip.pan(96, 80, 6, 45.25, -37.5);
    MotionHints truth =
        (timestamp, reference, vectors) -> {
          Arrays.setAll(vectors, i -> (int) (timestamp - reference) * (i % 2 == 0 ? 181 : -150));
          return MotionHints.Trust.TRUSTED;
        };
    for (Preset preset : Preset.values()) {
      Encoding.of(clip, clip.config().preset(preset), truth, (encoder, n) -> {})
          .assertFfmpegAgrees(preset.name());
    }
  }

  @ParameterizedTest
  @CsvSource({"1296, 972", "820, 616", "1640, 1232", "1920, 1080", "4096, 3072"})
  void sensorSizesAreCroppedAndDecode(int width, int height) throws IOException {
    Clip clip =
        Clip.paint(width, height, 2, (plane, x, y, n) -> (x + 3 * n) * y / 512 % 200 + 20 * plane);
    Encoding.of(clip, clip.config().preset(Preset.FAST).threads(2))
        .assertFfmpegAgrees(width + "x" + height);
  }

  static Stream<String> realVideos() throws IOException {
    Path root = TestData.path("");
    try (Stream<Path> files = Files.walk(root, 3)) {
      return files
          .map(file -> root.relativize(file).toString())
          .filter(name -> name.matches("clips/.+|recordings/.+/video\\..+"))
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("realVideos")
  @EnabledIf(TestData.WANTED)
  void realVideoDecodesInEveryPreset(String name) throws IOException {
    Clip clip = Clip.real(name, Integer.getInteger("saccade.frames", 9), "null");
    for (Preset preset : Preset.values()) {
      Encoding.of(clip, clip.config().preset(preset).threads(2))
          .assertFfmpegAgrees(name + " " + preset);
    }
    Encoding.of(clip, clip.config().profile(Profile.BASELINE))
        .assertFfmpegAgrees(name + " baseline");
  }
}
