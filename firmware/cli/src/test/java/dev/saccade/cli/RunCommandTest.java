package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.fixtures.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
  @TempDir Path folder;

  private static Mosquitto startBroker() throws IOException {
    return Mosquitto.builder().line("log_type information").line("log_type subscribe").start();
  }

  private Launched subscribe(Mosquitto broker, String topic, String flag) throws IOException {
    String filter = "saccade/cam/" + topic;
    Launched subscriber =
        Launched.program(
            folder, "mosquitto_sub", "-h", "127.0.0.1", "-p", broker.port(), flag, "-t", filter);
    Await.until("mosquitto_sub has subscribed", () -> broker.log().contains(filter));
    return subscriber;
  }

  @Test
  @EnabledIf(TestData.WANTED)
  void whatPlainMosquittoSubSavesOfARecordingDecodesWithNoError() throws Exception {
    try (Mosquitto broker = startBroker();
        Launched video = subscribe(broker, "video", "-N");
        Launched telemetry = subscribe(broker, "telemetry", "-R");
        Launched status = subscribe(broker, "status", "-R");
        Launched run =
            Launched.saccade(
                folder,
                "run",
                "--set=device.id=cam",
                "--set=device.telemetry_interval_ms=3600000",
                "--set=mqtt.url=" + broker.url(),
                "--set=camera.source=replay:" + TestData.path("recordings/phone-car"))) {
      assertEquals(0, run.awaitExit(), run.err());
      Await.until("the last words arrive", () -> status.out().equals("online\nstopped\n"));
      Await.until("the totals arrive", () -> telemetry.out().endsWith("}\n"));
      Map<String, Object> totals = JSON.std.mapFrom(telemetry.out());
      int bytes = (int) totals.get("bytes");
      Await.until("all video is saved", () -> video.outFile().toFile().length() >= bytes);

      int decoded = Ffmpeg.decode(Files.readAllBytes(video.outFile())).length / (800 * 600 * 3 / 2);
      assertEquals(103, totals.get("captured"));
      assertEquals(totals.get("frames"), decoded);
      assertEquals(103 - decoded, totals.get("dropped_frames"));
      assertTrue(decoded > 0);
      assertEquals("", run.out());
    }
  }

  @Test
  void aCameraProgramThatSendsNothingIsRestartedAndSigtermStillStopsEverything() throws Exception {
    Path program = folder.resolve("rpicam-vid");
    Files.writeString(program, "#!/bin/sh\ntrap '' TERM\necho $$ >> \"$0.pids\"\nexec sleep 300\n");
    Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
    try (Mosquitto broker = startBroker();
        Launched heard = subscribe(broker, "#", "-v");
        Launched run =
            Launched.saccade(
                folder,
                "run",
                "--set=device.id=cam",
                "--set=device.restart_delay_ms=10",
                "--set=mqtt.url=" + broker.url(),
                "--set=gyro.enabled=false",
                "--set=encoder.kernels=scalar",
                "--set=camera.source=rpicam",
                "--set=camera.timeout_ms=300",
                "--set=camera.rpicam_program=" + program)) {
      Await.until(
          "a second fault is reported",
          () -> heard.out().matches("(?s).*\"stage\":\"camera\"[^\n]*\"count\":[2-9].*"));
      run.process().destroy();

      assertEquals(0, run.awaitExit(), run.err());
      Await.until("it says so", () -> heard.out().endsWith("saccade/cam/status stopped\n"));
      List<String> children = Files.readAllLines(folder.resolve("rpicam-vid.pids"));
      assertTrue(children.size() >= 2);
      for (String child : children) {
        Await.until("the child has ended", () -> !Files.exists(Path.of("/proc", child, "exe")));
      }
    }
  }

  @Test
  void aMissingRecordingIsOneLineAndExitTwo() {
    Invocation.of(
            "run",
            "--set=device.state_dir=" + folder,
            "--set=camera.source=replay:" + folder + "/none")
        .assertRefused("none");
  }

  @Test
  void aDurationMustBeAboveZero() {
    Invocation.of("run", "--duration=-1").assertRefused("--duration");
    Invocation.of("run", "--duration=NaN").assertRefused("--duration");
  }
}
