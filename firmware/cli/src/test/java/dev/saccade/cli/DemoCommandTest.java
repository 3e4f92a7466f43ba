package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.runtime.demo.Demo;
import dev.saccade.station.view.Viewer;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @TempDir Path folder;

  /** Null when something else holds the port, which serves as well. */
  private static ServerSocket occupy(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (BindException _) {
      return null;
    }
  }

  @Test
  void withItsUsualPortsBusyItServesVideoAndTheViewerAndLeavesNothingBehind() throws Exception {
    try (ServerSocket _ = occupy(Demo.BROKER_PORT);
        ServerSocket _ = occupy(Viewer.DEFAULT_PORT);
        Launched demo =
            Launched.saccade(
                folder,
                "demo",
                "--set=camera.width=160",
                "--set=camera.height=96",
                "--set=encoder.keyint=1",
                "--set=encoder.kernels=scalar")) {
      Await.until("figures are shown", () -> demo.err().contains(" kbit/s  QP "));
      List<URI> addresses =
          demo.out().lines().map(line -> URI.create(line.split(" ", 2)[1])).toList();
      assertNotEquals(Viewer.DEFAULT_PORT, addresses.get(0).getPort());
      assertNotEquals(Demo.BROKER_PORT, addresses.get(1).getPort());

      try (InputStream page = addresses.get(0).toURL().openStream();
          Launched video =
              Launched.program(
                  folder,
                  "mosquitto_sub",
                  "-L",
                  "mqtt://" + addresses.get(1).getAuthority() + "/saccade/demo/video",
                  "-N",
                  "-C",
                  5)) {
        assertTrue(new String(page.readAllBytes(), UTF_8).contains("Saccade"));
        assertEquals(0, video.awaitExit());
        assertEquals(
            5 * 160 * 96 * 3 / 2, Ffmpeg.decode(Files.readAllBytes(video.outFile())).length);
      }
      demo.process().destroy();

      assertEquals(0, demo.awaitExit(), demo.err());
      try (Stream<Path> left = Files.list(folder)) {
        assertEquals(List.of(), left.filter(Files::isDirectory).toList());
      }
    }
  }

  @Test
  void stopsAfterItsDuration() {
    Invocation demo =
        Invocation.of(
            "demo",
            "--duration=0.5",
            "--port=0",
            "--broker-port=0",
            "--set=camera.width=64",
            "--set=camera.height=48",
            "--set=encoder.kernels=scalar");

    assertEquals(0, demo.exit(), demo.err());
    assertTrue(
        demo.out()
            .matches("Viewer: http://\\S+\nBroker: tcp://127.0.0.1:\\d+\nRTSP: rtsp://\\S+/demo\n"),
        demo.out());
  }

  @Test
  void badInputIsRefusedBeforeAnyAddressIsShown() throws IOException {
    Invocation.of("demo", folder.resolve("none"), "--broker-port=0", "--port=0")
        .assertRefused("none");
    Invocation.of("demo", "--port=70000").assertRefused("--port");
    try (ServerSocket busy = occupy(0)) {
      Invocation.of("demo", "--broker-port=" + busy.getLocalPort()).assertRefused("in use");
    }
  }
}
