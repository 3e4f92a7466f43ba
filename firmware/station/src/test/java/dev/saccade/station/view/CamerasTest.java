package dev.saccade.station.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CamerasTest {
  private static final long SECOND = 1_000_000_000L;

  private long now;
  private final Cameras cameras = new Cameras(() -> now);

  private void say(String id, String kind, String payload) {
    cameras.accept(kind, "saccade/" + id + "/" + kind, payload.getBytes(UTF_8));
  }

  private String state() {
    return cameras.find("gate").state(now);
  }

  private String fault() {
    return cameras.find("gate").newsSince(0).documents().stream()
        .filter(document -> document.kind() == Camera.Kind.FAULT)
        .findFirst()
        .orElseThrow()
        .json();
  }

  @Test
  void followsACameraFromOnlineThroughSilenceToRetirement() {
    say("gate", "status", "online");
    assertEquals(List.of(Map.of("id", "gate", "state", "online")), cameras.list());
    now += 6 * SECOND;
    assertEquals("silent", state());
    say("gate", "telemetry", "{\"fps\":30}");
    assertEquals("online", state());
    say("gate", "status", "offline");
    assertEquals("offline", state());
    say("gate", "status", "");
    assertEquals(List.of(), cameras.list());
  }

  @Test
  void aCameraThatReportsSeldomIsNotCalledSilent() {
    for (int i = 0; i < 3; i++) {
      say("gate", "telemetry", "{}");
      now += 60 * SECOND;
    }
    assertEquals("online", state());
    now += 130 * SECOND;
    assertEquals("silent", state());
    say("gate", "telemetry", "{}");
    assertTrue(cameras.find("gate").newsSince(0).readings().getLast().afterGap());
  }

  @Test
  void ignoresWhatItCannotUnderstand() {
    say("<b>", "status", "online");
    say("all", "status", "online");
    say("gate", "status", "dancing");
    for (String json :
        List.of(
            "",
            "null",
            "[1]",
            "{\"a\":",
            "{\"a\":" + "[".repeat(8000),
            "{\"a\":\"" + "x".repeat(20_000) + "\"}")) {
      say("gate", "telemetry", json);
    }
    assertEquals(List.of(), cameras.list());
  }

  @Test
  void keepsTwoMinutesOfFiniteFigures() {
    for (int i = 0; i < 1000; i++) {
      say("gate", "telemetry", "{\"fps\":" + i + ",\"encode_ms\":\"fast\",\"bitrate_kbps\":1e999}");
    }
    Camera.News news = cameras.find("gate").newsSince(0);
    assertEquals(120, news.readings().size());
    assertEquals(Map.of("fps", 999.0), news.readings().getLast().figures());
    assertEquals(List.of(), cameras.find("gate").newsSince(news.serial()).readings());
  }

  @Test
  void aFaultStandsUntilItsStageRecoversOrTheCameraRestarts() {
    String failed = "{\"type\":\"fault\",\"stage\":\"gyro\"}";
    say("gate", "events", failed);
    say("gate", "events", "{\"type\":\"recovered\",\"stage\":\"camera\"}");
    assertEquals(failed, fault());
    say("gate", "events", "{\"type\":\"recovered\",\"stage\":\"gyro\"}");
    assertEquals("{}", fault());

    say("gate", "events", failed);
    now += 60 * SECOND;
    say("gate", "telemetry", "{\"uptime_s\":500}");
    assertEquals(failed, fault());
    say("gate", "telemetry", "{\"uptime_s\":2}");
    assertEquals("{}", fault());
  }

  @Test
  void theListIsBoundedAndPrefersLiveCameras() {
    say("away", "status", "offline");
    for (int i = 1; i < Cameras.MAX_CAMERAS; i++) {
      say("camera-" + i, "status", "online");
    }
    assertFalse(cameras.limited());
    say("first-extra", "status", "online");
    say("second-extra", "status", "online");

    assertEquals(Cameras.MAX_CAMERAS, cameras.list().size());
    assertTrue(cameras.limited());
    assertNull(cameras.find("away"));
    assertNotNull(cameras.find("first-extra"));
  }
}
