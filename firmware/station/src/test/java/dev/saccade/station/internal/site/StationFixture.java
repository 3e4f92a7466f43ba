package dev.saccade.station.internal.site;

import dev.saccade.fixtures.Mosquitto;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A broker, and a station with a folder, both on loopback. */
abstract class StationFixture {
  static final String DAY =
      "&from=" + TestVideo.WALL_MILLIS + "&to=" + (TestVideo.WALL_MILLIS + 86_400_000);

  final TestVideo video = TestVideo.withBFrames();
  final StationSettings settings =
      new StationSettings().with(StationKey.PORT, 0).with(StationKey.RTSP_PORT, 0);
  private final List<AutoCloseable> opened = new ArrayList<>();
  private final HttpClient http =
      closeLater(HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());

  @TempDir Path folder;
  Mosquitto broker;
  Station station;

  @BeforeEach
  void startBroker() throws IOException {
    broker = closeLater(Mosquitto.start());
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable each : opened.reversed()) {
      each.close();
    }
  }

  <T extends AutoCloseable> T closeLater(T resource) {
    opened.add(resource);
    return resource;
  }

  void startStation() {
    settings.with(StationKey.DIR, folder);
    station = closeLater(Station.start(StationSetup.of(settings, TestCamera.mqtt(broker.url()))));
  }

  TestCamera camera(String id) {
    return closeLater(new TestCamera(TestCamera.mqtt(broker.url()), id));
  }

  /** A camera to which the station has subscribed. */
  TestCamera recordedCamera(String id) {
    TestCamera camera = camera(id);
    camera.awaitKeyFrameRequests(1);
    return camera;
  }

  static String nameAt(String camera, int second) {
    return "%s-20261220T0000%02d.000Z.mp4".formatted(camera, second);
  }

  Path fileAt(String camera, int second) {
    return folder.resolve(camera + "/2026-12-20/" + nameAt(camera, second));
  }

  HttpResponse<byte[]> get(String path, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(station.url()).resolve(path));
    try {
      return http.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  String text(String path) {
    return new String(get(path).body(), StandardCharsets.UTF_8);
  }
}
