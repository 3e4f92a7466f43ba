package dev.saccade.motion.internal.detection;

import static dev.saccade.motion.internal.detection.Stage.figure;
import static dev.saccade.motion.internal.detection.Stage.walker;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.motion.internal.detection.Findings.Sighting;
import dev.saccade.motion.internal.detection.Findings.ZoneChange;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Ids, paths, zones and lines. */
class EventsTest {
  private static final int FPS = 10;
  private static final String MIDDLE = "points = [[0.4, 0], [0.6, 0], [0.6, 1], [0.4, 1]]";
  private static final String SKY = "points = [[0, 0], [1, 0], [0.5, 0.2]]";

  private static List<ZoneChange> zoneChanges(Stage stage) {
    return stage.findings.stream().flatMap(found -> found.zones().stream()).toList();
  }

  @Test
  void anObjectKeepsItsIdAndCarriesItsWholePathAndItsAge() {
    Stage stage = new Stage(walker(-10, 40, 100)).play(FPS, 7.5);
    Sighting last = stage.sightings().toList().getLast();
    assertEquals(List.of(1L), stage.sightings().map(Sighting::id).distinct().toList());
    assertEquals(7.2, last.ageMs() / 1e3, 0.4);
    assertEquals(0, last.path().getFirst().x(), 10);
    assertEquals(283, last.path().getLast().x(), 10);
    assertTrue(last.path().stream().allMatch(point -> Math.abs(point.y() - 100) < 6));
    assertTrue(last.path().size() > 6 && last.path().size() <= 16, "" + last.path());
  }

  @Test
  void twoWhoPassEachOtherKeepTheirIds() {
    Stage stage = new Stage(walker(-10, 60, 100), walker(330, -50, 108)).play(FPS, 5);
    List<Sighting> last = stage.findings.getLast().objects();
    assertEquals(2, stage.sightings().map(Sighting::id).distinct().count());
    assertEquals(2, last.size());
    for (Sighting one : last) {
      assertTrue(Math.abs(one.path().getLast().x() - one.path().getFirst().x()) > 200, "" + one);
    }
  }

  @Test
  void aWatchedZoneAloneRaisesTheAlarmAndIsHeldLikeIt() {
    Stage stage =
        new Stage(walker(-10, 60, 100))
            .with(
                "detection.zones={name = 'sky', " + SKY + "}, {name = 'path', " + MIDDLE + "}",
                "detection.off_after_ms=500")
            .play(FPS, 5);
    assertEquals(
        List.of(new ZoneChange("path", true), new ZoneChange("path", false)), zoneChanges(stage));
    assertEquals(2.3, Stage.secondsOf(stage.findings.getFirst()), 0.15);
    assertEquals(3.4 + 0.5, Stage.secondsOf(stage.findings.getLast()), 0.15);
    assertFalse(stage.detector.moving());
    assertTrue(stage.sightings().allMatch(one -> one.zones().equals(List.of("path"))));
  }

  @Test
  void nothingIsReportedInAnIgnoredPolygon() {
    String slope = "{name = 'road', ignore = true, points = [[0, 0], [1, 1], [0, 1]]}";
    assertEquals(
        List.of(),
        new Stage(walker(-10, 50, 150)).with("detection.zones=" + slope).play(FPS, 3).findings);
    assertTrue(
        new Stage(walker(330, -50, 30))
            .with("detection.zones=" + slope)
            .play(FPS, 3)
            .detector
            .moving());
  }

  @Test
  void aZoneThatIsTakenAwayIsLowered() {
    Stage stage = new Stage(walker(100, 40, 100));
    stage.with("detection.zones={name = 'path', " + MIDDLE + "}").play(FPS, 1.5);
    stage.with().play(FPS, 1.7);
    assertEquals(
        List.of(new ZoneChange("path", true), new ZoneChange("path", false)), zoneChanges(stage));
  }

  @Test
  void aLineTellsEachCrossingBetweenItsEndsWithItsDirection() {
    // Out to x = 230 and back, over a line that points up and past one that ends short of the way.
    Stage stage =
        new Stage(figure(time -> 230 - 80 * Math.abs(time - 3), 100, 13, 42, _ -> 1))
            .with(
                "detection.lines={name = 'gate', from = [0.5, 1], to = [0.5, 0]},"
                    + " {name = 'short', from = [0.4, 0], to = [0.4, 0.3]}")
            .play(FPS, 5);
    assertEquals(
        List.of("gate true 1", "gate false 1"),
        stage.findings.stream()
            .flatMap(found -> found.crossings().stream())
            .map(one -> one.line() + " " + one.toRight() + " " + one.object().id())
            .toList());
  }
}
