package dev.saccade.station.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Browser;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in Chromium, as a phone on the LAN has it: over plain HTTP, with a token. */
class PageTest {
  private static final String TOKEN = "0123456789abcdef";

  @TempDir static Path folder;
  private static Browser browser;

  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private volatile TestVideo video = TestVideo.plain();
  private Mosquitto broker;
  private Viewer viewer;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser(Files.createDirectory(folder.resolve("profile")));
    browser.resize(390, 844);
  }

  @AfterAll
  static void stopBrowser() {
    browser.close();
  }

  @BeforeEach
  void openPage() throws IOException {
    broker = Mosquitto.start();
    Path token = Files.writeString(folder.resolve("token"), TOKEN);
    viewer =
        Viewer.start(
            new ViewerOptions(
                TestCamera.mqtt(broker.url()),
                InetAddress.getLoopbackAddress(),
                0,
                Optional.of(token)));
    browser.open(viewer.url().replace("127.0.0.1", Browser.INSECURE_HOST) + "?token=" + TOKEN);
    awaitWords("No cameras yet");
  }

  @AfterEach
  void closePage() throws IOException {
    browser.open("about:blank");
    clock.close();
    viewer.close();
    broker.close();
    assertEquals(List.of(), browser.errors());
  }

  private TestCamera camera(String id) {
    return new TestCamera(TestCamera.mqtt(broker.url()), id);
  }

  private static void awaitWords(String words) {
    browser.await("document.body.innerText.includes(`" + words + "`)");
  }

  private static void awaitPlaying(int width) {
    browser.await("video.videoWidth === " + width + " && cover.hidden");
    browser.await(
        "video.getVideoPlaybackQuality().totalVideoFrames > 8 && video.currentTime > 0.5");
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void everyTenthOfASecond(Runnable action) {
    clock.scheduleAtFixedRate(action, 0, 100, TimeUnit.MILLISECONDS);
  }

  @Test
  void playsWithoutASecureContextThroughAChangeOfSizeAndBFrames() {
    assertEquals(
        "false,undefined,",
        browser.evaluate("[isSecureContext, typeof VideoDecoder, location.search]"));
    try (TestCamera camera = camera("gate")) {
      AtomicInteger sequence = new AtomicInteger();
      TestVideo[] playing = {video};
      everyTenthOfASecond(() -> {
        int next = sequence.getAndIncrement();
        playing[0] = next % TestVideo.GOP == 0 ? video : playing[0];
        camera.send(playing[0].units(next, next + 1));
        camera.publish("telemetry", "{\"fps\":10}");
      });
      awaitPlaying(96);
      video = TestVideo.larger();
      awaitPlaying(102);
      clock.close();
    }
  }

  @Test
  void showsWhatACameraSaysAsTextAndFitsAPhone() {
    String markup = "<img src=x onerror=document.title=1>" + "W".repeat(200);
    try (TestCamera camera = camera("a-camera-with-a-very-long-name-" + "w".repeat(30))) {
      everyTenthOfASecond(() -> {
        camera.publish(
            "config/state",
            "{\"version\":7,\"status\":\"rejected\",\"reason\":\"" + markup + "\"}");
        camera.publish(
            "telemetry",
            "{\"drops\":5,\"gyro\":{\"track\":[1,[{}]],\"trust\":{}},\"width\":[],\"note\":7}");
        camera.publish(
            "telemetry",
            "{\"fps\":24.5,\"temperature_c\":61,\"preset\":\""
                + markup
                + "\",\"stabiliser\":{\"mode\":\"lock\",\"state\":\"steadying\"}}");
        camera.publish(
            "events", "{\"type\":\"zone\",\"state\":\"ON\",\"name\":\"" + markup + "\"}");
        camera.publish(
            "events",
            "{\"type\":\"motion\",\"state\":\"ON\",\"width\":96,\"height\":64,"
                + "\"boxes\":[{\"x\":8,\"y\":4,\"width\":16,\"height\":32},null]}");
      });
      awaitWords("The last update was rejected: " + markup);
      awaitWords("Settings version 7");
      awaitWords("24.5");
      awaitWords("61.0");
      awaitWords("Stabiliser on");
      awaitWords("Motion in <img src=x");
      browser.click("#zones", 0.5);
      awaitWords("Privacy mask");
      browser.await(
          "boxes.querySelector('rect').getAttribute('height') === '32' && !moving.hidden");
      assertEquals("1", browser.evaluate("document.images.length"));
      assertTrue(Integer.parseInt(browser.evaluate("document.documentElement.scrollWidth")) <= 390);
      clock.close();
    }
  }

  @Test
  void saysPlainlyWhatIsAway() {
    try (TestCamera gate = camera("gate");
        TestCamera yard = camera("yard")) {
      gate.status("offline");
      yard.status("stopped");
      // With two cameras the page may open on the wall, so one is chosen.
      browser.await(
          "document.querySelector('a[href=\"#gate\"]')?.click() ?? location.hash === '#gate'");
      awaitWords("The camera is offline");
      browser.await(
          "document.querySelector('a[href=\"#yard\"]')?.click() ?? location.hash === '#yard'");
      awaitWords("The camera is stopped");
    }
    broker.stop();
    awaitWords("Broker lost");
    viewer.close();
    awaitWords("The station does not answer");
  }
}
