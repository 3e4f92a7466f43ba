package dev.saccade.station.receive;

import static dev.saccade.station.TestVideo.annexB;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Certificates;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ReceiverTest {
  @TempDir Path folder;
  private final TestVideo video = TestVideo.plain();
  private Mosquitto broker;
  private MqttSettings mqtt;
  private volatile boolean stop;

  @BeforeEach
  void startBroker() throws IOException {
    broker = Mosquitto.start();
    mqtt = TestCamera.mqtt(broker.url());
  }

  @AfterEach
  void stopBroker() throws IOException {
    stop = true;
    broker.close();
  }

  private Path output() {
    return folder.resolve("gate.mp4");
  }

  private FutureTask<Receiver.Summary> start(Receiver receiver) {
    FutureTask<Receiver.Summary> run = new FutureTask<>(() -> receiver.run(() -> stop));
    Thread.ofPlatform().name("receiver").start(run);
    return run;
  }

  private Receiver receiver(Path output, long frames) {
    return new Receiver(
        new ReceiverOptions(
            mqtt, "gate", output, RecordingRules.ONE_FILE, true, OptionalLong.of(frames)));
  }

  @Test
  void asksForAKeyFrameOnJoiningAndAfterALossAndReportsIt() throws Exception {
    Path file = folder.resolve("gate.264");
    try (TestCamera camera = new TestCamera(mqtt, "gate")) {
      var run = start(receiver(file, 24));
      camera.awaitKeyFrameRequests(1);
      camera.send(video.ranges(7, 14));
      int before = camera.keyFrameRequests();
      camera.send(video.ranges(15, 20));
      camera.awaitKeyFrameRequests(before + 1);
      camera.send(video.ranges(20, 45));

      assertEquals(new Receiver.Summary(24, 6, 0, 0), run.get());
      assertEquals("Received 24 frames; lost 6.", run.get().inWords());
    }
    assertArrayEquals(annexB(video.ranges(10, 14, 20, 40)), Files.readAllBytes(file));
  }

  @Test
  void aTsFileHasEveryPicture() throws Exception {
    Path file = folder.resolve("gate.ts");
    try (TestCamera camera = new TestCamera(mqtt, "gate")) {
      var run = start(receiver(file, 20));
      camera.awaitKeyFrameRequests(1);
      camera.send(video.units(0, 20));
      run.get();
    }
    assertEquals(0x47, Files.readAllBytes(file)[0]);
    TestVideo.assertPictures(video.units(0, 20), file);
  }

  @Test
  void waitsForABrokerThatIsDownAndFinishesItsFileWhenStopped() throws Exception {
    broker.stop();
    Receiver receiver = new Receiver(ReceiverOptions.of(mqtt, "gate", output()));
    var run = start(receiver);
    broker.restart();
    try (TestCamera camera = new TestCamera(mqtt, "gate")) {
      Await.until(
          "a key frame arrives",
          () -> {
            camera.send(video.units(0, 1));
            return receiver.summary().received() == 1;
          });
      camera.send(video.units(1, 17));
      Await.until("all has arrived", () -> receiver.summary().received() == 17);
    }
    stop = true;
    run.get();
    TestVideo.assertRecorded(video.units(0, 17), output());
  }

  @Test
  void endsQuietlyWhenThePipesReaderLeaves() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertEquals(0, new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor());
    try (TestCamera camera = new TestCamera(mqtt, "gate")) {
      var run = start(receiver(pipe, 1000));
      try (InputStream in = new FileInputStream(pipe.toFile())) {
        camera.awaitKeyFrameRequests(1);
        camera.send(video.units(0, 2));
        byte[] sent = annexB(video.units(0, 2));
        byte[] read = new byte[sent.length];
        in.readNBytes(read, 0, read.length);
        assertArrayEquals(sent, read);
      }
      camera.send(video.units(2, 5));
      assertEquals(3, run.get().received());
    }
  }

  @Test
  void logsInOverTlsAndNamesAWrongPassword() throws Exception {
    Certificates certificates = Certificates.create(Files.createDirectory(folder.resolve("ca")));
    Files.writeString(output(), "earlier");
    try (Mosquitto secure =
        Mosquitto.builder().tls(certificates.loopbackServer()).user("ann", "right").start()) {
      Settings login =
          Settings.of(
              "mqtt.url=" + secure.url(),
              "mqtt.ca_file=" + certificates.authority(),
              "mqtt.username=ann");
      mqtt = login.with("mqtt.password=wrong").mqtt();
      var refusal =
          assertThrows(InputException.class, () -> receiver(output(), 10).run(() -> false));
      assertTrue(refusal.getMessage().contains("password"), refusal.getMessage());
      assertEquals("earlier", Files.readString(output()));

      mqtt = login.with("mqtt.password=right").mqtt();
      try (TestCamera camera = new TestCamera(mqtt, "gate")) {
        var run = start(receiver(output(), 10));
        camera.awaitKeyFrameRequests(1);
        camera.send(video.units(0, 10));
        assertEquals(10, run.get().received());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gate.mp4", "gate.264"})
  void anExistingOutputSurvivesARunWithNoVideo(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "earlier");
    var failure = assertThrows(IOException.class, () -> receiver(file, 10).run(() -> true));

    assertTrue(failure.getMessage().startsWith("no video came: "), failure.getMessage());
    assertEquals("earlier", Files.readString(file));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(file), files.toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"gate.avi, end the name in .mp4", "missing/gate.mp4, cannot write", "., is a folder"})
  void anUnusableOutputIsRefusedAtOnce(String name, String words) {
    var failure =
        assertThrows(
            InputException.class, () -> receiver(folder.resolve(name), 1).run(() -> false));
    assertTrue(failure.getMessage().contains(words), failure.getMessage());
    assertFalse(Files.exists(folder.resolve("gate.avi")));
  }
}
