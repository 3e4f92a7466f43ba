package dev.saccade.station.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CamerasTest {
  private static final long SECOND = 1_000_000_000L;

  private long now;
  private final Cameras cameras = new Cameras(() -> now, CameraPattern.ALL);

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
    say("gate", "telemetry", "{\"interval_ms\":1000}");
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
  void aNewViewerWaitsForTheFirstReportButNotForEver() {
    say("gate", "status", "online");
    now += 60 * SECOND;
    assertEquals("online", state());
    now += 60 * SECOND;
    assertEquals("silent", state());
    cameras.seen("gate");
    assertEquals("online", state());
    say("gate", "telemetry", "{\"interval_ms\":600000}");
    now += 601 * SECOND;
    assertEquals("online", state());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          events    | {"type":"fault","stage":"camera"} | The camera failed
          telemetry | {"healthy":false}                 | Camera or encoder failed
          telemetry | {"gyro":{"state":"failed"}}       | The gyro failed
          telemetry | {"under_voltage":true}            | Low voltage
          """)
  void theListShowsAFaultUntilTelemetrySaysThatAllIsWell(String kind, String json, String words) {
    say("gate", kind, json);
    assertEquals(words, cameras.list().getFirst().get("fault"));
    say("gate", "telemetry", "{\"healthy\":true}");
    assertEquals(List.of(Map.of("id", "gate", "state", "online")), cameras.list());
  }

  @ParameterizedTest
  @CsvSource({
    "gate-*, gate-1, true",
    "gate-*, agate-1, false",
    "*-?, yard-12, false",
    "*a*a*1, banana-1, true",
    "cam.lan, camxlan, false",
    "gate**, gate, true"
  })
  void aPatternMatchesWholeIds(String glob, String id, boolean matches) {
    assertEquals(matches, new CameraPattern(List.of(glob)).matches(id));
  }

  @Test
  void putsEventsInWordsAndShowsTamperingWhileItLasts() {
    say("gate", "events", "{\"type\":\"zone\",\"name\":\"drive\",\"state\":\"ON\"}");
    say("gate", "events", "{\"type\":\"zone\",\"name\":\"drive\",\"state\":\"OFF\"}");
    say("gate", "events", "{\"type\":\"line\",\"name\":\"kerb\",\"direction\":\"left_to_right\"}");
    say("gate", "events", "{\"type\":\"tamper\",\"kind\":\"turned\",\"degrees\":24.6}");
    say("gate", "events", "{\"type\":\"tamper\",\"kind\":\"covered\"}");
    say("gate", "tamper", "ON");
    Camera gate = cameras.find("gate");
    assertEquals(
        List.of(
            "Motion in drive",
            "Crossed kerb, left to right",
            "Camera turned by 25°",
            "Camera covered"),
        gate.newsSince(0).events().stream().map(heard -> heard.event().text()).toList());
    assertEquals("Camera covered", gate.fault());
    say("gate", "tamper", "OFF");
    assertEquals("", gate.fault());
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
