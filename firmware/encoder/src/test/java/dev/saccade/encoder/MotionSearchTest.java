package dev.saccade.encoder;

import static dev.saccade.encoder.EncodedFrame.Type.B;
import static dev.saccade.encoder.EncodedFrame.Type.IDR;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each search method and decision, on a case built for it. */
class MotionSearchTest {
  /** The share of a frame's macroblocks whose vector is within a quarter pixel of the truth. */
  private static double found(Encoding encoding, int frame, double x, double y) {
    List<Integer> vectors = encoding.frames().get(frame).vectors();
    int hits = 0;
    for (int i = 0; i < vectors.size(); i += 2) {
      hits +=
          Math.abs(vectors.get(i) - 4 * x) <= 1 && Math.abs(vectors.get(i + 1) - 4 * y) <= 1
              ? 1
              : 0;
    }
    return 2.0 * hits / vectors.size();
  }

  private static void assertUnder(double limit, double ratio, String what) {

    assertTrue(ratio < limit, what + " ratio " + ratio + " is not under " + limit);
  }

  /** Encodes with a tool off and on, and bounds what turning it on does to points and to bits. */
  private static void assertEffect(
      Clip clip, EncoderConfig.Builder config, Tool tool, double points, double cost) {
    Encoding off = Encoding.of(clip, config.tool(tool, false));
    Encoding on = Encoding.of(clip, config.tool(tool, true));
    assertUnder(points, (double) on.searchPoints() / off.searchPoints(), "search point");
    assertUnder(cost, on.cost() / off.cost(), "cost");
  }

  @ParameterizedTest
  @EnumSource(SearchMethod.class)
  void eachMethodFindsAQuarterPixelPan(SearchMethod method) {
    Clip clip = Clip.pan(256, 160, 3, 3.25, -1.75);
    Encoding encoding =
        Encoding.of(clip, clip.config().qp(20).search(method).tool(Tool.PREPASS, false));
    assertUnder(0.05, 1 - found(encoding, 2, 3.25, -1.75), "miss");
  }

  @Test
  void aBlockWithNoPredictorFindsEveryFractionOfAPixel() {
    for (int fraction = 0; fraction < 16; fraction++) {
      double x = 1 + (fraction & 3) / 4.0;
      double y = -1 - (fraction >> 2) / 4.0;
      Clip clip = Clip.pan(32, 64, 2, x, y);
      Encoding encoding = Encoding.of(clip, clip.config().preset(Preset.FAST).qp(16));
      List<Integer> first = encoding.frames().get(1).vectors();
      assertEquals(4 * x, first.get(0), 1, "across, for " + x + ", " + y);
      assertEquals(4 * y, first.get(1), 1, "down, for " + x + ", " + y);
    }
  }

  @Test
  void thePredictiveSearchMatchesTheFullOneWithAThirtiethOfThePoints() {
    // The picture turns and grows as it pans, so that every macroblock has a vector of its own.
    Clip clip =
        Clip.paint(
            256,
            160,
            8,
            (plane, x, y, n) ->
                Clip.texture(
                    plane, x + n * (3 - 0.01 * x + 0.02 * y), y - n * (0.02 * x + 0.01 * y)));
    EncoderConfig.Builder config = clip.config();
    Encoding predictive = Encoding.of(clip, config);
    Encoding full = Encoding.of(clip, config.search(SearchMethod.FULL));
    assertUnder(0.03, (double) predictive.searchPoints() / full.searchPoints(), "search point");
    assertUnder(1.015, predictive.cost() / full.cost(), "cost");
  }

  @Test
  void captureModeCatchesAJumpThatNoPredictorKnowsOf() {
    // In white noise no slope leads to the match, so only a far point can land on it.
    Clip clip =
        Clip.paint(
            256,
            64,
            3,
            (plane, x, y, n) ->
                plane > 0 ? 128 : Clip.texture(0, 31.0 * (x + (n == 2 ? 12 : 0)), 31.0 * y));
    Encoding encoding = Encoding.of(clip, clip.config().preset(Preset.FAST).qp(20));
    assertUnder(0.05, 1 - found(encoding, 2, 12, 0), "miss");
  }

  @Test
  void theAdaptiveSearchStopsAtOnceWhereABlockStandsStill() {
    Clip clip = Clip.pan(256, 160, 2, 0, 0);
    EncoderConfig.Builder config = clip.config().search(SearchMethod.ADAPTIVE).qp(18);
    for (Tool tool : List.of(Tool.EARLY_EXIT, Tool.PREPASS, Tool.PARTITIONS, Tool.SATD)) {
      config.tool(tool, false);
    }
    // The free vector, zero, and eight places of refinement; a pattern would add four.
    long points =
        Encoding.of(clip, config, MotionHints.NONE, (encoder, n) -> encoder.setQp(18 + 12 * n))
            .searchPoints();
    assertEquals(10, points / 160.0, 1.5);
  }

  @Test
  void thePatternAroundTheMedianReachesThreePixelsAcross() {
    // In white noise no slope leads there, and every predictor is the median, zero.
    Clip clip =
        Clip.paint(
            256,
            64,
            2,
            (plane, x, y, n) -> plane > 0 ? 128 : Clip.texture(0, 31.0 * (x + 3 * n), 31.0 * y));
    Encoding encoding =
        Encoding.of(clip, clip.config().preset(Preset.QUALITY).tool(Tool.PREPASS, false).qp(20));
    assertEquals(List.of(12, 0), encoding.frames().get(1).vectors().subList(0, 2));
  }

  @Test
  void thePrepassFindsMotionBeyondTheSearchsReach() {
    Clip clip =
        Clip.paint(
            384,
            192,
            5,
            (plane, x, y, n) -> Clip.texture(plane, x + (n % 2) * 16, y + (n % 2) * 20));
    // A second reference would hold every other picture with no motion at all.
    assertEffect(clip, clip.config().tool(Tool.SECOND_REFERENCE, false), Tool.PREPASS, 0.92, 0.85);
  }

  @Test
  void aSceneCutGetsAKeyFrameUnlessThePrepassIsOff() {
    Clip clip =
        Clip.pan(192, 128, 12, 1, 0)
            .then(Clip.paint(192, 128, 4, (plane, x, y, n) -> Clip.texture(plane, y + 500, x + n)));
    assertEquals(List.of(0L, 12L), Encoding.of(clip, clip.config()).indexesOf(IDR));
    assertEquals(
        List.of(0L), Encoding.of(clip, clip.config().tool(Tool.PREPASS, false)).indexesOf(IDR));
  }

  @Test
  void theCascadeExitsEarlyOnAnEasyPan() {
    Clip clip = Clip.pan(256, 160, 8, 2, 1);
    assertEffect(clip, clip.config(), Tool.EARLY_EXIT, 0.55, 1.02);
  }

  @Test
  void fastDirectSparesTheSearchInSteadyMotion() {
    Random random = new Random(1);
    Clip clip =
        Clip.paint(
            256,
            160,
            9,
            (plane, x, y, n) -> Clip.texture(plane, x + 1.5 * n, y) + random.nextInt(13));
    EncoderConfig.Builder config = clip.config().preset(Preset.QUALITY).qp(20);
    long off = pointsInB(Encoding.of(clip, config.tool(Tool.FAST_DIRECT, false)));
    assertUnder(
        0.2,
        (double) pointsInB(Encoding.of(clip, config.tool(Tool.FAST_DIRECT, true))) / off,
        "search point");
  }

  private static long pointsInB(Encoding encoding) {
    return encoding.frames().stream()
        .filter(frame -> frame.type() == B)
        .mapToLong(Encoding.Frame::points)
        .sum();
  }

  @Test
  void fastModeDecisionSparesPartitionsWhereAllMovesAsOne() {
    Random random = new Random(1);
    Clip clip =
        Clip.paint(
            256,
            160,
            8,
            (plane, x, y, n) -> Clip.texture(plane, x + 2.25 * n, y) + random.nextInt(13));
    assertEffect(clip, clip.config().qp(24), Tool.FAST_MODE_DECISION, 0.87, 1.01);
  }

  @Test
  void partitionsPayWhereStripsMoveApart() {
    Clip clip =
        Clip.paint(
            192,
            128,
            8,
            (plane, x, y, n) -> Clip.texture(plane, x + ((y & 8) == 0 ? 2 * n : -n), y));
    assertEffect(clip, clip.config(), Tool.PARTITIONS, 3.8, 0.35);
  }

  @Test
  void theSecondReferenceRecoversWhatWasHiddenForAFrame() {
    Clip clip =
        Clip.paint(
            192,
            128,
            8,
            (plane, x, y, n) -> Clip.texture(plane, x + (n % 4 == 1 && x > 64 ? 900 : 0), y));
    assertEffect(clip, clip.config().tool(Tool.SCENE_CUT, false), Tool.SECOND_REFERENCE, 1.1, 0.65);
  }

  @Test
  void aLastingBackgroundIsWorthALowerQp() {
    Clip clip =
        Clip.paint(
            192, 128, 60, (plane, x, y, n) -> Clip.texture(plane, x, y > 96 ? y + 40 * n : y));
    assertEffect(clip, clip.config().keyint(20), Tool.LASTING_BACKGROUND, 1.1, 0.88);
  }

  @Test
  void hintsSaveBitsAndPointsUnderJerksAndAreIgnoredWhenUntrusted() {
    int[] path = {0, 37, -5, 41, 2, -36, 9, -30};
    Clip clip =
        Clip.paint(
            384,
            192,
            path.length,
            (plane, x, y, n) -> Clip.texture(plane, x + path[n], y - path[n] / 2));
    EncoderConfig.Builder config = clip.config().preset(Preset.FAST);
    Encoding blind = Encoding.of(clip, config);
    Encoding hinted =
        Encoding.of(clip, config, following(path, MotionHints.Trust.TRUSTED), (encoder, n) -> {});
    assertUnder(0.4, hinted.cost() / blind.cost(), "cost");
    assertUnder(0.4, (double) hinted.searchPoints() / blind.searchPoints(), "search point");
    assertArrayEquals(
        blind.stream(),
        Encoding.of(clip, config, following(path, MotionHints.Trust.NONE), (encoder, n) -> {})
            .stream());
  }

  private static MotionHints following(int[] path, MotionHints.Trust trust) {
    return (now, then, vectors) -> {
      int x = path[(int) now] - path[(int) then];
      int y = path[(int) then] / 2 - path[(int) now] / 2;
      Arrays.setAll(vectors, i -> 4 * (i % 2 == 0 ? x : y));
      return trust;
    };
  }
}
