package dev.saccade.motion.internal.detection;

import static dev.saccade.motion.internal.detection.Stage.everywhere;
import static dev.saccade.motion.internal.detection.Stage.figure;
import static dev.saccade.motion.internal.detection.Stage.walker;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.motion.internal.detection.Stage.Layer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must raise the alarm and what must not, each at a low frame rate and at a high one. */
class MadeUpScenesTest {
  private static final int[] RATES = {5, 30};

  private static Layer layer(String name) {
    return switch (name) {
      case "creeper" -> figure(time -> 110 + 5 * time, 100, 160, 100, _ -> 1);
      case "head-on" -> figure(_ -> 160, 90, 14, 44, time -> 8 / (8 - time));
      case "car" -> figure(time -> -200 + 320 * time, 110, 100, 36, _ -> 1);
      case "face" -> figure(time -> Math.min(-300 + 400 * time, 160), 100, 240, 300, _ -> 1);
      case "rain" -> Stage.rain();
      case "tree" -> Stage.tree();
      case "moth" -> Stage.moth();
      case "cloud" ->
          everywhere((x, y, level, t) -> level * (1 - 0.4 * ramp((70 * t - x + y / 3.0) / 25)));
      case "flicker" ->
          everywhere(
              (_, y, level, t) -> level * (1 + 0.1 * ramp(Math.abs((y + 130 * t) % 60 - 30) / 30)));
      case "lamp" -> everywhere((_, _, level, t) -> t < 1 ? level / 4 : level);
      case "night-filter" ->
          everywhere((x, y, level, t) -> t < 1 ? level : 90 + Stage.texture(y, x));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static double ramp(double at) {
    double share = Math.clamp(at, 0, 1);
    return share * share * (3 - 2 * share);
  }

  @ParameterizedTest
  @ValueSource(strings = {"creeper", "head-on", "car", "face"})
  void whatGoesSomewhereRaisesTheAlarm(String name) {
    for (int fps : RATES) {
      assertFalse(new Stage(layer(name)).play(fps, 3.5).findings.isEmpty(), fps + " fps");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rain", "tree", "moth", "cloud", "flicker", "lamp", "night-filter"})
  void whatFluttersFallsOrFlickersDoesNot(String name) {
    for (int fps : RATES) {
      assertEquals(List.of(), new Stage(layer(name)).play(fps, 3).findings, fps + " fps");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rain", "tree", "cloud"})
  void aWalkerIsStillFoundInFrontOf(String name) {
    for (int fps : RATES) {
      Stage stage = new Stage(layer(name), walker(150, 33, 60)).play(fps, 3.5);
      assertTrue(
          stage.sightings().anyMatch(one -> one.box().x() > 200 && one.box().width() < 40),
          fps + " fps");
    }
  }

  @Test
  void theAlarmComesWithinSevenTenthsOfASecondOfAWalkersEntry() {
    for (int fps : RATES) {
      double entry = 0.5;
      Stage stage = new Stage(walker(-6.5 - 33 * entry, 33, 100)).play(fps, 1.5);
      assertEquals(entry + 0.35, Stage.secondsOf(stage.findings.getFirst()), 0.351, fps + " fps");
    }
  }

  @Test
  void sensitivityDecidesHowSmallAThingCounts() {
    Layer cat = figure(time -> -10 + 33 * time, 100, 9, 8, _ -> 1);
    assertEquals(List.of(), new Stage(cat).play(10, 2).findings);
    assertFalse(new Stage(cat).with("detection.sensitivity=9").play(10, 2).findings.isEmpty());
    Layer dog = figure(time -> -10 + 33 * time, 100, 16, 12, _ -> 1);
    assertFalse(new Stage(dog).play(10, 2).findings.isEmpty());
    assertEquals(List.of(), new Stage(dog).with("detection.sensitivity=1").play(10, 2).findings);
  }
}
