package dev.saccade.station.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import dev.saccade.station.internal.site.Station;
import dev.saccade.station.internal.site.StationOptions;
import dev.saccade.station.internal.web.Site;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ViewerTest {
  private static final String VIDEO = "/api/video?camera=gate";

  @TempDir Path folder;
  private final TestVideo video = TestVideo.plain();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private Mosquitto broker;
  private TestCamera camera;
  private Station viewer;

  @BeforeEach
  void start() throws IOException {
    broker = closeLater(Mosquitto.start());
    camera = closeLater(new TestCamera(TestCamera.mqtt(broker.url()), "gate"));
    viewer = closeLater(new Station(StationOptions.of(options(0, null)), Duration.ofMinutes(5)));
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable each : opened.reversed()) {
      each.close();
    }
  }

  private <T extends AutoCloseable> T closeLater(T resource) {
    opened.add(resource);
    return resource;
  }

  private ViewerOptions options(int port, Path tokenFile) {
    return new ViewerOptions(
        TestCamera.mqtt(broker.url()),
        InetAddress.getLoopbackAddress(),
        port,
        Optional.ofNullable(tokenFile));
  }

  private int port() {
    return URI.create(viewer.url()).getPort();
  }

  /** Sends a request, and reads only the head of the answer. */
  private String request(String line, String host) {
    try {
      Socket socket = closeLater(new Socket());
      socket.setReceiveBufferSize(4096);
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port()));
      socket
          .getOutputStream()
          .write((line + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(ISO_8859_1));
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        head.append((char) socket.getInputStream().readNBytes(1)[0]);
      }
      return head.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int status(String path) {
    return Integer.parseInt(request("GET " + path, "localhost").substring(9, 12));
  }

  private InputStream open(String path) throws IOException {
    return closeLater(URI.create(viewer.url()).resolve(path).toURL().openStream());
  }

  private static void copyBoxes(InputStream in, int count, OutputStream out) throws IOException {
    for (int i = 0; i < count; i++) {
      byte[] size = in.readNBytes(4);
      out.write(size);
      out.write(in.readNBytes(ByteBuffer.wrap(size).getInt() - 4));
    }
  }

  @Test
  void servesItsOwnFilesAndNothingElse() {
    assertTrue(viewer.url().startsWith("http://127.0.0.1:"));
    assertTrue(request("GET /", "localhost").contains("default-src 'none'"));
    assertEquals(200, status("/app.js"));
    for (String path :
        List.of("/Viewer.class", "/../view/app.js", "/none.js", "/api/video?camera=%23")) {
      assertEquals(404, status(path), path);
    }
    assertTrue(request("POST /", "localhost").startsWith("HTTP/1.1 405"));
    assertTrue(request("GET /api/reports", "rebound.test").startsWith("HTTP/1.1 403"));
  }

  @Test
  void tradesTheTokenForACookie() throws IOException {
    Path file = Files.writeString(folder.resolve("token"), "\uFEFF0123456789abcdef \r\n");
    viewer = closeLater(Station.start(StationOptions.of(options(0, file))));

    for (String path : List.of("/", "/app.js", "/api/reports", VIDEO, "/?token=wrong")) {
      assertEquals(401, status(path), path);
    }
    String head = request("GET /?token=0123456789abcdef", "station.test");
    assertTrue(head.startsWith("HTTP/1.1 303") && head.contains("HttpOnly; SameSite=Lax"), head);
    assertFalse(viewer.url().contains("0123456789abcdef"));
  }

  @Test
  void namesABusyPortAndAWeakToken() throws IOException {
    var busy = assertThrows(InputException.class, () -> Viewer.start(options(port(), null)));
    assertTrue(busy.getMessage().contains("--port"), busy.getMessage());
    Path file = Files.writeString(folder.resolve("token"), "hunter2");
    var weak = assertThrows(InputException.class, () -> Viewer.start(options(0, file)));
    assertFalse(weak.getMessage().contains("hunter2"));
  }

  @Test
  void eachJoiningViewerAsksForAKeyFrameAndStartsThere() throws IOException {
    InputStream first = open(VIDEO);
    camera.awaitKeyFrameRequests(1);
    camera.send(video.units(0, 5));
    copyBoxes(first, 2 + 2 * 5, OutputStream.nullOutputStream());
    int asked = camera.keyFrameRequests();

    InputStream second = open(VIDEO);
    camera.awaitKeyFrameRequests(asked + 1);
    camera.send(video.units(5, 20));
    Path file = folder.resolve("second.mp4");
    try (OutputStream out = Files.newOutputStream(file)) {
      copyBoxes(second, 2 + 2 * 10, out);
    }
    TestVideo.assertPictures(video.units(10, 20), file);

    camera.send(TestVideo.larger().units(20, 21));
    assertEquals(-1, second.read(), "another size needs another MP4");
  }

  @Test
  void aViewerThatStopsReadingHoldsUpNobody() throws IOException {
    InputStream reading = open(VIDEO);
    camera.awaitKeyFrameRequests(1);
    assertEquals(200, status(VIDEO));
    camera.awaitKeyFrameRequests(2);

    // 30 MB is more than the stalled socket and its queue hold.
    for (int i = 0; i < 150; i++) {
      camera.publish("video", padded(i).data());
      copyBoxes(reading, i == 0 ? 4 : 2, OutputStream.nullOutputStream());
    }
    assertEquals(200, status("/"));
  }

  @Test
  void streamsAreLimitedAndAStalledOneGivesUpItsPlace() throws IOException {
    viewer = closeLater(new Station(StationOptions.of(options(0, null)), Duration.ofSeconds(2)));
    for (int i = 1; i < Site.MAX_STREAMS; i++) {
      assertEquals(200, status("/api/reports"));
    }
    assertEquals(200, status(VIDEO));
    assertEquals(503, status("/api/reports"));
    assertEquals(200, status("/"), "the page still loads, to say so");

    camera.awaitKeyFrameRequests(1);
    int sent = 0;
    while (status("/api/reports") != 200) {
      assertTrue(sent < 400, "the stalled stream was never dropped");
      camera.publish("video", padded(sent++).data());
      LockSupport.parkNanos(50_000_000);
    }
  }

  @Test
  void reportsTheCamerasAndTheLossOfTheBroker() throws IOException {
    var lines =
        new BufferedReader(new InputStreamReader(open("/api/reports?camera=gate"), ISO_8859_1))
            .lines()
            .iterator();
    Await.until("gate is listed", () -> lines.next().contains("\"id\":\"gate\""));
    camera.publish("telemetry", "{\"fps\":\n12.5}");
    Await.until("its figures come", () -> lines.next().contains("\"fps\":12.5"));
    broker.stop();
    Await.until("the loss is told", () -> lines.next().contains("\"connected\":false"));
  }

  /** A frame of 200 kB, by a filler NAL unit. */
  private VideoUnit padded(int sequence) {
    VideoUnit small = video.unit(1, sequence, false);
    byte[] coded = video.coded(sequence);
    byte[] data = Arrays.copyOf(coded, 200_000);
    Arrays.fill(data, coded.length, data.length, (byte) 0xff);
    System.arraycopy(new byte[] {0, 0, 1, 12}, 0, data, coded.length, 4);
    return VideoUnit.of(1, sequence, small.info(), data, data.length);
  }
}
