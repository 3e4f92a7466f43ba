package dev.saccade.encoder;

import static dev.saccade.encoder.EncodedFrame.Type.B;
import static dev.saccade.encoder.EncodedFrame.Type.IDR;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The public API's promises. */
class EncoderTest {
  private static final Clip PAN = Clip.pan(64, 48, 20, 1.5, 0.5);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"FAST, 0", "BALANCED, 0", "QUALITY, 3"})
  void framesComeOutWithThePresetsDelay(Preset preset, int mostDelay) {
    List<Long> out = new ArrayList<>();
    int delay = 0;
    try (Encoder encoder =
        Encoder.open(
            PAN.config().preset(preset).threads(3).build(), frame -> out.add(frame.timestamp()))) {
      for (int n = 0; n < 20; n++) {
        encoder.encode(Picture.ofI420(PAN.frames().get(n), 64, 48), 100 + n);
        delay = Math.max(delay, n + 1 - out.size());
      }
    }
    assertEquals(mostDelay, delay);
    assertEquals(delay > 0, PAN.config().preset(preset).build().reordersFrames());
    assertEquals(20, out.stream().distinct().filter(time -> time >= 100 && time < 120).count());
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void keyFramesComeByTheIntervalAndOnRequest(Preset preset) {
    Encoding encoding =
        Encoding.of(
            PAN,
            PAN.config().preset(preset).keyint(7),
            MotionHints.NONE,
            (encoder, n) -> {
              if (n == 10) {
                encoder.requestKeyFrame();
              }
            });
    assertEquals(List.of(0L, 7L, 10L, 17L), encoding.indexesOf(IDR));
    assertEquals(preset != Preset.QUALITY, encoding.indexesOf(B).isEmpty());
  }

  @Test
  void junkInARowsPaddingChangesNothing() {
    Clip clip = Clip.pan(78, 36, 3, 2, 1);
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    try (Encoder encoder =
        Encoder.open(
            clip.config().build(), frame -> stream.write(frame.data(), 0, frame.length()))) {
      for (byte[] frame : clip.frames()) {
        Picture packed = Picture.ofI420(frame, 78, 36);
        encoder.encode(
            new Picture(
                78, 36, padded(packed.y(), 36), padded(packed.u(), 18), padded(packed.v(), 18)),
            0);
      }
    }
    assertArrayEquals(Encoding.of(clip, clip.config()).stream(), stream.toByteArray());
  }

  private static Picture.Plane padded(Picture.Plane plane, int rows) {
    byte[] data = new byte[5 + rows * 128];
    new Random(rows).nextBytes(data);
    for (int y = 0; y < rows; y++) {
      System.arraycopy(
          plane.data(), plane.offset() + y * plane.stride(), data, 5 + y * 128, plane.stride());
    }
    return new Picture.Plane(data, 5, 128);
  }

  @ParameterizedTest
  @CsvSource({
    "176, 144, 15, BASELINE, Constrained Baseline, 10",
    "640, 480, 30, MAIN, Main, 30",
    "1280, 720, 30, HIGH, High, 31",
    "1280, 720, 60, HIGH, High, 32",
    "1920, 1080, 30, HIGH, High, 40",
    "4096, 16, 1, HIGH, High, 40"
  })
  void theProfileAndTheLowestLevelAreSignalled(
      int width, int height, int fps, Profile profile, String name, int level) throws IOException {
    Clip clip = Clip.paint(width, height, 1, (plane, x, y, n) -> 128);
    assertEquals(
        name + "," + width + "," + height + "," + level,
        probe(
            clip, clip.config().profile(profile).frameRate(fps, 1), "profile,width,height,level"));
  }

  @Test
  void aHighBitrateRaisesTheLevel() throws IOException {
    assertEquals("31", probe(PAN, PAN.config().bitrate(12_000), "level"));
  }

  @Test
  void rangeMatrixAndFrameRateAreSignalled() throws IOException {
    String entries = "color_range,color_space,r_frame_rate";
    assertEquals(
        "pc,smpte170m,30000/1001",
        probe(PAN, PAN.config().color(true, ColorMatrix.BT601).frameRate(30000, 1001), entries));
    assertEquals(
        "tv,bt709,25/1",
        probe(PAN, PAN.config().color(false, ColorMatrix.BT709).frameRate(25, 1), entries));
  }

  @Test
  void pixelShapeAndHdrColoursAreSignalled() throws IOException {
    assertEquals(
        "20:11,bt2020nc,arib-std-b67,bt2020",
        probe(
            PAN,
            PAN.config().colorCodes(9, 18, 9).pixelAspect(40, 22),
            "sample_aspect_ratio,color_space,color_transfer,color_primaries"));
  }

  @Test
  void theConstructorWithNoOptionsGivesTheBuildersDefaults() {
    assertEquals(
        PAN.config().build(),
        new EncoderConfig(
            64,
            48,
            30,
            1,
            false,
            ColorMatrix.UNSPECIFIED,
            Preset.BALANCED,
            Profile.HIGH,
            RateMode.QP,
            27,
            0,
            51,
            2000,
            1000,
            60,
            1,
            KernelChoice.AUTO,
            SearchMethod.PREDICTIVE,
            Map.of()));
  }

  private String probe(Clip clip, EncoderConfig.Builder config, String entries) throws IOException {
    Path file = Files.write(folder.resolve("probe.264"), Encoding.of(clip, config).stream());
    return Ffmpeg.probe("-show_entries", "stream=" + entries, "-of", "csv=p=0", file.toString())
        .strip();
  }

  @ParameterizedTest
  @CsvSource({"0, 16, even sides", "17, 16, even sides", "8194, 16, limit", "8192, 4096, limit"})
  void aBadSizeIsRefusedWithItsCause(int width, int height, String cause) {
    Exception refusal =
        assertThrows(
            IllegalArgumentException.class, () -> EncoderConfig.builder(width, height).build());
    assertTrue(
        refusal.getMessage().contains(width + "x" + height) && refusal.getMessage().contains(cause),
        refusal.getMessage());
  }

  @Test
  void misuseIsRefusedAndTheEncoderGoesOn() {
    List<EncodedFrame.Type> out = new ArrayList<>();
    Picture picture = Picture.ofI420(PAN.frames().getFirst(), 64, 48);
    Encoder encoder = Encoder.open(PAN.config().build(), frame -> out.add(frame.type()));
    assertThrows(IllegalArgumentException.class, () -> Picture.ofI420(new byte[100], 64, 48));
    assertThrows(
        IllegalArgumentException.class,
        () -> encoder.encode(Picture.ofI420(new byte[384], 16, 16), 0));
    assertThrows(IllegalArgumentException.class, () -> encoder.setBitrate(0));
    encoder.encode(picture, 0);
    encoder.close();
    assertThrows(IllegalStateException.class, () -> encoder.encode(picture, 1));
    assertEquals(List.of(IDR), out);
  }

  @Test
  void lessEffortSearchesLess() {
    Clip clip = Clip.busy(160, 96, 10, 3, new Random(4));
    Encoding least =
        Encoding.of(clip, clip.config(), MotionHints.NONE, (encoder, n) -> encoder.setEffort(0));
    assertTrue(least.searchPoints() < Encoding.of(clip, clip.config()).searchPoints() * 2 / 3);
  }
}
