package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Where in a picture the bits go, and where no work is done. */
class BitPlacementTest {
  private static void assertUnder(double limit, double value, String what) {
    assertTrue(value < limit, what + " " + value + " is not under " + limit);
  }

  private static int harsh(int plane, int x, int y) {
    return plane > 0 ? 128 : Clip.texture(0, 3.0 * x, 3.0 * y);
  }

  private static Encoding withMasking(Clip clip, boolean on) {
    return Encoding.of(
        clip, clip.config().preset(Preset.FAST).qp(24).tool(Tool.ADAPTIVE_QUANTISATION, on));
  }

  @Test
  void faintDetailGainsWhatHarshTextureGivesUp() {
    Clip clip =
        Clip.paint(
            128,
            96,
            1,
            (plane, x, y, n) -> y < 48 ? 112 + harsh(plane, x, y) / 8 : harsh(plane, x, y));
    Encoding on = withMasking(clip, true);
    Encoding off = withMasking(clip, false);
    assertUnder(0.8, on.error(0, 48) / off.error(0, 48), "the faint half's error ratio");
    assertUnder(0.8, off.error(48, 96) / on.error(48, 96), "the harsh half's inverse ratio");
  }

  @Test
  void textureHidesLessInAnObjectThatMoves() {
    Random random = new Random(1);
    Clip clip =
        Clip.paint(
            128,
            160,
            12,
            (plane, x, y, n) -> harsh(plane, y < 32 ? x + 2 * n : x, y) + random.nextInt(17));
    Encoding on = withMasking(clip, true);
    Encoding off = withMasking(clip, false);
    assertUnder(
        on.error(48, 160) / off.error(48, 160),
        on.error(0, 32) / off.error(0, 32),
        "the moving band's error ratio");
  }

  @Test
  void detailThatLastsIsFollowedThroughAPan() {
    Clip clip = Clip.pan(256, 96, 30, 2, 0);
    EncoderConfig.Builder config = clip.config().qp(30);
    double off = Encoding.of(clip, config.tool(Tool.LASTING_BACKGROUND, false)).cost();
    double on = Encoding.of(clip, config.tool(Tool.LASTING_BACKGROUND, true)).cost();
    assertUnder(0.98, on / off, "the cost ratio");
  }

  @Test
  void aSmallChangeInABlockThatStoodStillIsCoded() throws IOException {
    Clip clip =
        Clip.paint(
            64,
            48,
            16,
            (plane, x, y, n) ->
                n >= 14 && plane == 0 && x / 4 == 5 && y / 4 == 5
                    ? 255
                    : Clip.texture(plane, x, y));
    List<Encoding.Frame> frames =
        Encoding.of(clip, clip.config().preset(Preset.FAST)).assertFfmpegAgrees("a dot").frames();
    assertEquals(12, frames.get(13).points(), "one comparison for each macroblock");
    assertUnder(frames.get(14).bytes(), frames.get(13).bytes() + 5, "a still frame's size");
  }

  @Test
  void onlyACalmSceneGetsFramesThatAreNoReference() {
    assertEquals(4, disposableFrames(Clip.pan(96, 64, 10, 0, 0)));
    assertEquals(0, disposableFrames(Clip.pan(96, 64, 10, 3, 1)));
  }

  private static int disposableFrames(Clip clip) {
    int[] count = {0};
    try (Encoder encoder =
        Encoder.open(
            clip.config().preset(Preset.FAST).build(),
            frame -> count[0] += frame.isReference() ? 0 : 1)) {
      clip.frames().forEach(frame -> encoder.encode(Picture.ofI420(frame, 96, 64), 0));
    }
    return count[0];
  }
}
