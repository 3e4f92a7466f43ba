package dev.saccade.motion.internal.detection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Picture;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.TestData;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.Recording;
import dev.saccade.motion.Box;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scores the boxes against the masks that come with public data sets. */
@EnabledIf(TestData.WANTED)
class RealScenesTest {
  private static final int SHRINK = 4;
  private static final int NEAR_PX = 16;
  private static final byte OBJECT = (byte) 255;
  private static final byte UNSCORED = (byte) 170;

  private final List<List<Box>> boxes = new ArrayList<>();
  private int width;
  private int height;

  private void watch(Path scene) throws IOException {
    try (Camera camera = Recording.open(scene).sensors().openCamera()) {
      VideoFormat format = camera.format();
      width = format.width() / SHRINK;
      height = format.height() / SHRINK;
      Detector detector =
          new Detector(format.width(), format.height(), Settings.of().detection(), _ -> {});
      for (Frame frame = new Frame(format); camera.read(frame); boxes.add(detector.boxes())) {
        detector.see(
            Picture.ofI420(frame.data(), format.width(), format.height()), frame.timestamp());
        detector.judge(frame.timestamp());
      }
    }
  }

  @Test
  void rainOnAYardRaisesNothing() throws IOException {
    watch(TestData.path("scenes/rain-yard"));
    assertEquals(List.of(List.of()), boxes.stream().distinct().toList());
  }

  @ParameterizedTest
  @CsvSource({"fall,20", "traffic,5", "hall,5"})
  void objectsAreFoundAndLittleElse(String name, int falsePercent, @TempDir Path folder)
      throws IOException {
    Path scene = TestData.path("scenes/" + name);
    watch(scene);
    byte[] truth = masks(scene, folder.resolve("truth"));
    int scored = 0;
    int present = 0;
    int found = 0;
    int wrong = 0;
    Box whole = new Box(0, 0, width * SHRINK, height * SHRINK);
    for (int index = 0; index < boxes.size(); index++) {
      int start = index * width * height;
      if (count(truth, start, whole, 0, UNSCORED) < width * height) {
        List<Box> here = boxes.get(index);
        scored++;
        wrong +=
            here.stream().anyMatch(box -> count(truth, start, box, NEAR_PX, OBJECT) == 0) ? 1 : 0;
        if (200 * count(truth, start, whole, 0, OBJECT) >= width * height) {
          present++;
          found += here.stream().anyMatch(box -> count(truth, start, box, 0, OBJECT) > 0) ? 1 : 0;
        }
      }
    }
    assertTrue(present > 50 && 100 * found >= 85 * present, "found " + found + " of " + present);
    assertTrue(100 * wrong <= falsePercent * scored, "false in " + wrong + " of " + scored);
  }

  private byte[] masks(Path scene, Path raw) throws IOException {
    String scale = "scale=%d:%d:flags=neighbor,format=gray".formatted(width, height);
    Ffmpeg.run("-i", "" + scene.resolve("truth.mkv"), "-vf", scale, "-f", "rawvideo", "" + raw);
    return Files.readAllBytes(raw);
  }

  private int count(byte[] truth, int start, Box box, int margin, byte level) {
    int right = Math.min((box.x() + box.width() + margin) / SHRINK, width);
    int bottom = Math.min((box.y() + box.height() + margin) / SHRINK, height);
    int count = 0;
    for (int y = Math.max(box.y() - margin, 0) / SHRINK; y < bottom; y++) {
      for (int x = Math.max(box.x() - margin, 0) / SHRINK; x < right; x++) {
        count += truth[start + y * width + x] == level ? 1 : 0;
      }
    }
    return count;
  }
}
