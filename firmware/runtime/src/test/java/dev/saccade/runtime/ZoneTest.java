package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.runtime.Watcher.Fields;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ZoneTest extends DeviceBench {
  private static final String NAME = "a/b #+ \"c\"";
  private static final String TOPIC = "zone/a%2Fb%20%23%2B%20%22c%22";

  @Test
  void objectsZonesAndCrossingsReachTheBrokerThoughEveryFrameIsAKeyFrame() throws Exception {
    start(
        "camera.width = 320",
        "camera.height = 180",
        "camera.paced = false",
        "sim.profile = 'still'",
        "encoder.keyint = 1",
        "encoder.rate_control = 'qp'",
        "detection.off_after_ms = 3600000",
        "detection.zones = [{name = '" + NAME + "', points = [[0, 0], [1, 0], [1, 1], [0, 1]]}]",
        "detection.lines = [{name = 'gate', from = [0.5, 1], to = [0.5, 0]}]");
    Fields motion = watcher.await("events", e -> e.has("type", "motion") && e.has("state", "ON"));
    Fields zone = watcher.await("events", e -> e.has("type", "zone") && e.has("name", NAME));
    Fields line = watcher.await("events", e -> e.has("type", "line") && e.has("name", "gate"));
    Await.until("the zone is on", () -> watcher.texts(TOPIC).contains("ON"));
    stop();
    Await.until("the zone is off", () -> watcher.texts(TOPIC).getLast().equals("OFF"));

    Map<?, ?> first = (Map<?, ?>) ((List<?>) motion.get("objects")).getFirst();
    assertEquals(List.of(NAME), first.get("zones"));
    assertTrue(((List<?>) zone.get("ids")).contains(first.get("id")), zone + " " + first);
    List<?> path = (List<?>) ((Map<?, ?>) line.get("object")).get("path");
    boolean endsOnTheRight = ((Number) ((List<?>) path.getLast()).getFirst()).intValue() > 160;
    assertEquals(endsOnTheRight ? "left_to_right" : "right_to_left", line.get("direction"));
  }
}
