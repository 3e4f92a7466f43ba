package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second, independent decoder for Baseline streams: Cisco's, as browsers and phones have it. */
class OpenH264Test {
  @TempDir static Path folder;

  @BeforeAll
  static void buildDecoder() throws IOException, InterruptedException {
    run(
        "gcc",
        "src/test/c/openh264_decode.c",
        "-lopenh264",
        "-o",
        folder.resolve("decode").toString());
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    int status =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    assertEquals(0, status, Files.readString(log));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 9, 18, 24, 31, 38, 45, 51})
  void openH264DecodesBaselineToTheReconstruction(int qp) throws IOException, InterruptedException {
    Random random = new Random(qp);
    Clip clip =
        Clip.busy(
            34 + 2 * random.nextInt(70), 34 + 2 * random.nextInt(50), 16, qp == 0 ? 90 : 3, random);
    EncoderConfig.Builder config =
        clip.config()
            .profile(Profile.BASELINE)
            .qp(qp)
            .keyint(11)
            .preset(qp % 3 == 0 ? Preset.FAST : Preset.QUALITY);
    Encoding encoding = Encoding.of(clip, config.tool(Tool.SECOND_REFERENCE, qp % 2 == 0));
    Path stream = Files.write(folder.resolve("in.264"), encoding.stream());
    Path pictures = folder.resolve("out.yuv");
    run(folder.resolve("decode").toString(), stream.toString(), pictures.toString());
    encoding.assertDecodedAs(Files.readAllBytes(pictures), "QP " + qp);
  }
}
