package dev.saccade.station.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.saccade.config.DetectionSettings.Line;
import dev.saccade.config.DetectionSettings.Zone;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Browser;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The editor in Chromium, over a 4:3 video with a bar on each side. The camera reads its TOML. */
class EditorTest {
  private static final String PAGE =
      """
      <!doctype html><meta charset=utf-8>
      <link rel=stylesheet href=style.css><link rel=stylesheet href=editor.css>
      <div id=screen style="width: 800px; height: 450px; position: relative">
      <video id=video muted autoplay style="width: 100%; height: 100%"></video></div>
      <div id=panel></div>
      <script type=module>
      import { openEditor } from './editor.js';
      const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 240 });
      video.srcObject = canvas.captureStream();
      setInterval(() => canvas.getContext('2d').fillRect(0, 0, 320, 240), 200);
      window.editor = openEditor(document.getElementById('screen'), panel);
      window.point = (type, x, y) => document.elementFromPoint(100 + 600 * x, 450 * y).dispatchEvent(
        new PointerEvent(`pointer${type}`, { clientX: 100 + 600 * x, clientY: 450 * y, bubbles: true }));
      </script>
      """;

  private static final String SITE =
      """
      editor.offer({ zones: [{ name: 'drive', points: [[0.1, 0.1], [0.5, 0.1], [0.3, 0.6]] }, null],
        lines: [], ignore_zones: [[0, 0.9, 1, 0.1]], masks: [[0.7, 0, 0.3, 0.2]] })
      """;

  private static HttpServer server;
  private static Browser browser;

  @BeforeAll
  static void start(@TempDir Path profile) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", EditorTest::serve);
    server.start();
    browser = new Browser(profile);
    browser.resize(800, 800);
  }

  private static void serve(HttpExchange exchange) throws IOException {
    String name = exchange.getRequestURI().getPath().substring(1);
    try (exchange;
        InputStream file = name.contains(".") ? Viewer.class.getResourceAsStream(name) : null) {
      byte[] body = file == null ? PAGE.getBytes(StandardCharsets.UTF_8) : file.readAllBytes();
      String type = name.endsWith(".js") ? "javascript" : name.endsWith(".css") ? "css" : "html";
      exchange.getResponseHeaders().set("Content-Type", "text/" + type);
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @AfterAll
  static void stop() {
    browser.close();
    server.stop(0);
  }

  @BeforeEach
  void open() {
    String page = "page" + System.nanoTime();
    browser.open(
        "http://" + Browser.INSECURE_HOST + ":" + server.getAddress().getPort() + "/" + page);
    browser.await(
        "location.href.endsWith('%s') && document.querySelector('svg')?.viewBox.baseVal.width === 320"
            .formatted(page));
  }

  @AfterEach
  void nothingWasThrown() {
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void whatIsDrawnIsWhatTheCameraReads() {
    press("Watch zone");
    click(0.1, 0.2, 0.5, 0.2, 0.5, 0.8, 0.1, 0.2);
    press("Ignore zone");
    click(0.6, 0.2, 0.9, 0.2, 0.9, 0.4, 0.6, 0.2);
    press("Line");
    click(0.5, 0.1, 0.5, 0.9);
    press("Turn");
    press("Privacy mask");
    drag(1.1, 0.9, 0.7, 0.6); // It starts on the bar beside the picture.

    Settings read = settings();
    assertEquals(
        List.of(
            new Zone("Zone 1", List.of(at(0.1, 0.2), at(0.5, 0.2), at(0.5, 0.8)), false),
            new Zone("Ignored 1", List.of(at(0.6, 0.2), at(0.9, 0.2), at(0.9, 0.4)), true)),
        read.detection().zones());
    assertEquals(List.of(new Line("Line 1", at(0.5, 0.9), at(0.5, 0.1))), read.detection().lines());
    assertEquals(List.of(List.of(0.7, 0.6, 0.3, 0.3)), read.picture().masks());
  }

  @Test
  void startsFromTheShapesInForceAndKeepsEditsWhenTheyAreToldAgain() {
    browser.evaluate(SITE);
    drag(0.3, 0.6, 0.4, 0.8);
    browser.evaluate(SITE);

    Settings read = settings();
    assertEquals(at(0.4, 0.8), read.detection().zones().getFirst().points().getLast());
    assertEquals(List.of(List.of(0.0, 0.9, 1.0, 0.1)), read.detection().ignoreZones());
    assertEquals(List.of(List.of(0.7, 0.0, 0.3, 0.2)), read.picture().masks());
  }

  @Test
  void masksAreClearedOnlyWhenSomeoneRemovesThem() {
    press("Line");
    drag(0.5, 0.1, 0.5, 0.9);
    assertFalse(toml().contains("masks"), toml());
    browser.evaluate(SITE);
    assertEquals(1, settings().picture().masks().size());
    assertEquals(1, settings().detection().lines().size());
    browser.evaluate("document.querySelector('li[data-kind=mask] button').click()");
    assertTrue(toml().contains("masks = [\n]"), toml());
  }

  @Test
  void aNameStaysTextAndARepeatedOneIsRefused() {
    browser.evaluate(SITE);
    press("Watch zone");
    click(0.6, 0.4, 0.9, 0.4, 0.9, 0.8, 0.6, 0.4);
    nameTheLast("Drive");
    assertEquals("", toml());
    browser.await("panel.innerText.includes('Two zones are named')");

    String name = "<img src=x> \"}, # \\ é";
    nameTheLast(name);
    assertEquals(name, settings().detection().zones().getLast().name());
    assertEquals("0", browser.evaluate("document.images.length"));
    assertEquals(name, browser.evaluate("document.querySelector('g:last-child text').textContent"));
  }

  private static List<Double> at(double x, double y) {
    return List.of(x, y);
  }

  private static void press(String label) {
    browser.evaluate(
        "[...panel.querySelectorAll('button')].find((b) => b.textContent === '%s').click()"
            .formatted(label));
  }

  private static void click(double... points) {
    for (int i = 0; i < points.length; i += 2) {
      drag(points[i], points[i + 1], points[i], points[i + 1]);
    }
  }

  private static void drag(double fromX, double fromY, double toX, double toY) {
    browser.evaluate(
        "point('down', %s, %s), point('move', %s, %s), point('up', %3$s, %4$s)"
            .formatted(fromX, fromY, toX, toY));
  }

  private static void nameTheLast(String name) {
    browser.evaluate(
        "Object.assign(panel.querySelector('li:last-child input'), { value: String.raw`%s` })"
                .formatted(name)
            + ".dispatchEvent(new Event('input'))");
  }

  private static String toml() {
    return browser.evaluate("panel.querySelector('textarea').value");
  }

  private static Settings settings() {
    return SettingsLayers.DEFAULTS.withOverlay(toml(), "update").resolve();
  }
}
