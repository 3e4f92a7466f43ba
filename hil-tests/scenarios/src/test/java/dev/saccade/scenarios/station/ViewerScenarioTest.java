package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.fixtures.Browser;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real firmware, the real viewer and Chromium. The page is never reloaded. */
class ViewerScenarioTest {
  @TempDir Path folder;
  private Browser browser;

  @BeforeEach
  void startBrowser() throws IOException {
    browser = new Browser(Files.createDirectory(folder.resolve("profile")));
  }

  @AfterEach
  void stopBrowser() {
    browser.close();
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void theDemoPlaysAndRecoversWhenItAndItsBrokerRestart() throws IOException {
    String url;
    int brokerPort;
    try (Program demo = demo(0, 0)) {
      url = demo.awaitUrl("http");
      brokerPort = URI.create(demo.awaitUrl("tcp")).getPort();
      browser.open(url);
      seeVideoAdvanceAndPlotsMove();
    }
    browser.await("!cover.hidden && cover.innerText.includes('Station lost')");
    try (Program _ = demo(URI.create(url).getPort(), brokerPort)) {
      seeVideoAdvanceAndPlotsMove();
    }
  }

  @Test
  void recoversAfterABrokerRestartAndSaysWhenTheCameraDies() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        Program view = new Program(folder, "view --port 0 --broker " + broker.url())) {
      try (Program _ = Program.camera(folder, broker.url(), " --set encoder.preset=quality")) {
        browser.open(view.awaitUrl("http"));
        seeVideoAdvanceAndPlotsMove();
        broker.stop();
        browser.await("!cover.hidden && cover.innerText.includes('Broker lost')");
        broker.restart();
        seeVideoAdvanceAndPlotsMove();
      }
      browser.await("!cover.hidden && cover.innerText.includes('The camera is offline')");
      assertEquals(0, view.stop(), view.log());
    }
  }

  private Program demo(int port, int brokerPort) throws IOException {
    return new Program(
        folder, "demo --port " + port + " --broker-port " + brokerPort + Program.SMALL_CAMERA);
  }

  private void seeVideoAdvanceAndPlotsMove() {
    browser.await("cover.hidden && video.videoWidth === 160");
    seeChange("video.currentTime");
    seeChange(
        "(c => (c.getContext('2d').drawImage(video, 0, 0), c.toDataURL()))"
            + "(document.createElement('canvas'))");
    for (String line :
        List.of(
            "#bitrate .line", "#fps .line", "#encode .line", "#across .measured", "#down .hint")) {
      String path = "document.querySelector('" + line + "').getAttribute('d')";
      browser.await(path + ".includes('L')");
      seeChange(path);
    }
    browser.await("cover.hidden && settings.innerText === 'Factory settings'");
  }

  private void seeChange(String expression) {
    browser.evaluate("window.before = " + expression);
    browser.await(expression + " !== before");
  }
}
