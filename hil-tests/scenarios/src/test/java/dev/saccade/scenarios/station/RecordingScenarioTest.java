package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code saccade receive} against the real firmware, which sends B-frames and its gyro. */
class RecordingScenarioTest {
  @TempDir static Path folder;
  private static Mosquitto broker;
  private static Program camera;

  @BeforeAll
  static void startCamera() throws IOException {
    broker = Mosquitto.start();
    camera =
        Program.camera(
            folder, broker.url(), " --set encoder.preset=quality --set mqtt.embed_gyro=true");
  }

  @AfterAll
  static void stopCamera() throws IOException {
    camera.close();
    broker.close();
  }

  private static Program receive(String arguments) throws IOException {
    return new Program(folder, "receive --broker " + broker.url() + " " + arguments);
  }

  @Test
  void standardOutputCarriesExactlyTheFramesAskedFor() throws IOException {
    try (Program receive = receive("--device gate -o - --frames 12")) {
      assertEquals(0, receive.awaitExit(), receive.log());
      assertEquals(
          12 * 160 * 96 * 3 / 2, Ffmpeg.decode(Files.readAllBytes(receive.output())).length);
      assertTrue(receive.log().contains("Received 12 frames; lost 0."), receive.log());
    }
  }

  @Test
  void anMp4PlaysAfterAKillAndIsCompleteAfterAStop() throws IOException {
    Path killed = folder.resolve("killed.mp4");
    Path stopped = folder.resolve("stopped.mp4");
    try (Program toStop = receive("--device gate -o stopped.mp4")) {
      try (Program _ = receive("--device gate -o killed.mp4")) {
        Await.until(
            "both have several fragments",
            () -> Math.min(killed.toFile().length(), stopped.toFile().length()) > 40_000);
      }
      assertEquals(0, toStop.stop(), toStop.log());
      int frames = Mp4File.probe(stopped).frameTimes().size();
      assertTrue(toStop.log().contains("Received " + frames + " frames"), toStop.log());
    }

    Mp4File file = Mp4File.probe(killed);
    assertTrue(file.frameTimes().size() >= 5);
    assertTrue(file.duration() > file.span() && file.duration() < file.span() + 1, file.toString());
    List<String> gyro = Files.readAllLines(folder.resolve("killed.gcsv"));
    assertTrue(gyro.size() > 100 && gyro.getLast().matches("\\d+(,-?\\d+){3}"), gyro.getLast());
  }

  @Test
  void aDurationWithNoVideoFailsAndSparesTheOutput() throws IOException {
    Path file = Files.writeString(folder.resolve("earlier.mp4"), "earlier");
    try (Program receive = receive("--device nobody -o earlier.mp4 --duration 1")) {
      assertEquals(1, receive.awaitExit());
      assertTrue(receive.log().contains("saccade: no video came"), receive.log());
    }
    assertEquals("earlier", Files.readString(file));
  }
}
