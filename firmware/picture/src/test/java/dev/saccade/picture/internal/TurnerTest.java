package dev.saccade.picture.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.picture.internal.turn.Turner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TurnerTest {
  private final Random random = new Random(13);

  @ParameterizedTest
  @CsvSource({
    "0, true, hflip",
    "90, false, transpose=clock",
    "90, true, 'transpose=clock,hflip'",
    "180, false, 'hflip,vflip'",
    "180, true, vflip",
    "270, false, transpose=cclock",
    "270, true, 'transpose=cclock,hflip'"
  })
  void equalsFfmpeg(int rotation, boolean mirror, String filters, @TempDir Path folder)
      throws IOException {
    for (String size : List.of("70x38", "12x22")) {
      String[] sides = size.split("x", -1);
      Frame frame = noise(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
      Path in = Files.write(folder.resolve("in.yuv"), frame.data());
      Path out = folder.resolve(size + ".yuv");
      Ffmpeg.run("-f", "rawvideo", "-s", size, "-i", in.toString(), "-vf", filters, out.toString());

      assertArrayEquals(Files.readAllBytes(out), turned(frame, turnOf(rotation, mirror)).data());
    }
  }

  @Test
  void whateverTheSensorDidThePictureEndsUpTheSame() {
    for (int round = 0; round < 100; round++) {
      Frame frame = noise(2 + 2 * random.nextInt(24), 2 + 2 * random.nextInt(24));
      frame.stamp(round, 7);
      Turn wanted = turnOf(90 * random.nextInt(4), random.nextBoolean());
      Turn bySensor = Turn.flips(random.nextBoolean(), random.nextBoolean());

      Frame result = turned(turned(frame, bySensor), wanted.after(bySensor));

      assertArrayEquals(turned(frame, wanted).data(), result.data());
      assertEquals(List.of((long) round, 7L), List.of(result.timestamp(), result.readoutNanos()));
    }
  }

  @Test
  void noTurnIsNoStep() {
    Turn half = turnOf(180, false);
    assertEquals(
        Optional.empty(),
        Turner.of(VideoFormat.of(16, 16, 30), half.after(Turn.flips(true, true))));
  }

  private static Turn turnOf(int rotation, boolean mirror) {
    return Turn.of(
        Settings.of("picture.rotation=" + rotation, "picture.mirror=" + mirror).picture());
  }

  private static Frame turned(Frame frame, Turn turn) {
    return Turner.of(frame.format(), turn).map(step -> step.apply(frame)).orElse(frame);
  }

  private Frame noise(int width, int height) {
    Frame frame = new Frame(VideoFormat.of(width, height, 30));
    random.nextBytes(frame.data());
    return frame;
  }
}
