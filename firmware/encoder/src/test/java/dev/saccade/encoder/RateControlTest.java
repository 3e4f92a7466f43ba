package dev.saccade.encoder;

import static dev.saccade.encoder.EncodedFrame.Type.IDR;
import static dev.saccade.encoder.EncodedFrame.Type.SKIPPED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.TestData;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RateControlTest {
  private static final int FPS = 30;
  private static final int TEN_SECONDS = 10 * FPS;

  @BeforeAll
  static void compileKernels() {
    Encoder.warmUp(KernelChoice.AUTO);
  }

  /** A decoder's buffer: it fills at the bitrate, and each frame must be all there in its turn. */
  private static void assertBufferHolds(Encoding encoding, int kbps, int millis) {
    double size = (double) kbps * millis;
    double fullness = 0.9 * size;
    for (Encoding.Frame frame : encoding.frames()) {
      fullness -= 8.0 * frame.bytes();
      assertTrue(fullness >= 0, "frame " + frame.index() + " is " + -fullness + " bits late");
      fullness = Math.min(size, fullness + 1000.0 * kbps / FPS);
    }
  }

  private static double kbps(List<Encoding.Frame> frames) {
    return frames.stream().mapToInt(Encoding.Frame::bytes).sum() * 8.0 * FPS / frames.size() / 1000;
  }

  private static Clip moving(int count) {
    return Clip.busy(320, 192, 40, 3, new Random(5)).bounced(count);
  }

  @ParameterizedTest
  @CsvSource({
    "campus.avi, FAST, 300", "campus.avi, BALANCED, 3000", "foreman.264, QUALITY, 300",
        "foreman.264, BALANCED, 8000",
    "signer.mkv, BALANCED, 300", "signer.mkv, QUALITY, 1000", "flower.264, FAST, 2000",
        "park.mp4, FAST, 8000",
    "street.264, FAST, 1000"
  })
  @EnabledIf(TestData.WANTED)
  void tenSecondsOfARealClipMeetTheTargetWithinTheBuffer(String name, Preset preset, int kbps)
      throws IOException {
    Clip clip = Clip.real("clips/" + name, 100, "null").bounced(TEN_SECONDS);
    Encoding encoding =
        Encoding.sizesOf(clip, clip.config().preset(preset).bitrate(kbps).threads(2));
    assertEquals(kbps, kbps(encoding.frames()), 0.05 * kbps);
    assertBufferHolds(encoding, kbps, 1000);
    assertEquals(List.of(), encoding.indexesOf(SKIPPED));
  }

  @ParameterizedTest
  @CsvSource({
    "FAST, 200, 1000, 60",
    "BALANCED, 900, 250, 45",
    "QUALITY, 400, 1000, 1000",
    "FAST, 1500, 500, 1"
  })
  void theTargetIsMetWithAnyBufferAndKeyInterval(Preset preset, int kbps, int millis, int keyint) {
    Clip clip = moving(TEN_SECONDS);
    Encoding encoding =
        Encoding.sizesOf(
            clip, clip.config().preset(preset).bitrate(kbps).bufferMillis(millis).keyint(keyint));
    assertEquals(kbps, kbps(encoding.frames()), 0.05 * kbps);
    assertBufferHolds(encoding, kbps, millis);
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void blackThenBrightNoiseStaysWithinTheBufferAndGoesOn(Preset preset) throws IOException {
    Random random = new Random(1);
    Clip clip = Clip.paint(640, 368, 1, (plane, x, y, n) -> plane == 0 ? 16 : 128);
    clip =
        clip.then(clip)
            .bounced(30)
            .then(Clip.paint(640, 368, 60, (plane, x, y, n) -> 64 + random.nextInt(192)));
    Encoding encoding =
        Encoding.of(clip, clip.config().preset(preset).bitrate(500)).assertFfmpegAgrees("noise");
    assertBufferHolds(encoding, 500, 1000);
    assertTrue(encoding.indexesOf(SKIPPED).size() < 15, "skipped " + encoding.indexesOf(SKIPPED));
  }

  @Test
  void twentyKilobitsLowerTheFrameRateAndKeepGoing() throws IOException {
    Clip clip = Clip.busy(720, 576, 20, 4, new Random(1)).bounced(150);
    Encoding encoding =
        Encoding.of(clip, clip.config().preset(Preset.FAST).bitrate(20))
            .assertFfmpegAgrees("20 kbit/s");
    assertFalse(encoding.indexesOf(SKIPPED).isEmpty());
    assertTrue(encoding.frames().subList(90, 150).stream().anyMatch(frame -> frame.bytes() > 0));
    assertBufferHolds(encoding, 20, 1000);
  }

  @Test
  void theBitrateChangesBetweenTwoFramesWithNoKeyFrame() {
    Clip clip = moving(360);
    Encoding encoding =
        Encoding.of(
            clip,
            clip.config().bitrate(800).keyint(1000).tool(Tool.SCENE_CUT, false),
            MotionHints.NONE,
            (encoder, n) -> encoder.setBitrate(n >= 120 && n < 240 ? 200 : 800));
    assertEquals(List.of(0L), encoding.indexesOf(IDR));
    assertEquals(200, kbps(encoding.frames().subList(120, 240)), 20);
    assertEquals(800, kbps(encoding.frames().subList(240, 360)), 80);
  }

  @Test
  void cappedQualitySendsAlmostNothingOfAStillSceneAndCapsABusyOne() {
    Clip clip = Clip.pan(320, 192, 2, 0, 0).bounced(90).then(moving(150));
    Encoding encoding = Encoding.sizesOf(clip, clip.config().cappedQuality(26, 300).keyint(1000));
    assertTrue(kbps(encoding.frames().subList(30, 90)) < 10);
    assertEquals(300, kbps(encoding.frames().subList(120, 240)), 30);
    assertBufferHolds(encoding, 300, 1000);
  }

  @Test
  void theQpStaysWithinItsBoundsAndFramesAreSkippedInstead() {
    Clip clip = moving(90);
    Encoding starved = Encoding.sizesOf(clip, clip.config().bitrate(200).qpRange(20, 26));
    assertTrue(starved.frames().stream().allMatch(frame -> frame.qp() <= 26));
    assertFalse(starved.indexesOf(SKIPPED).isEmpty());
    assertBufferHolds(starved, 200, 1000);
    Encoding spoilt = Encoding.sizesOf(clip, clip.config().bitrate(50_000).qpRange(20, 26));
    assertTrue(spoilt.frames().stream().allMatch(frame -> frame.qp() >= 20));
  }
}
