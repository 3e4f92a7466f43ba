package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.cli.Saccade;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadOptionsTest {
  @TempDir static Path folder;
  private static Mosquitto broker;

  @BeforeAll
  static void startBroker() throws IOException {
    broker = Mosquitto.start();
  }

  @AfterAll
  static void stopBroker() throws IOException {
    broker.close();
  }

  @ParameterizedTest
  @CsvSource({
    "receive --device a/+ -o @old.mp4, --device",
    "receive --device gate -o @old.mp4 --frames 0, --frames",
    "receive --device gate -o @old.mp4 --segment-mb NaN, --segment-mb",
    "receive --device gate -o @old.mp4 --keep-hours 24, --segment-seconds",
    "receive --device gate -o @old.mp4 --pre-roll 3, --on-motion",
    "receive --device gate -o @old.mp4 --on-motion --post-roll 9999, --post-roll",
    "receive --device gate -o @old.mp4 --username ann --password-file @absent, absent",
    "receive --device gate -o @new.264 --on-motion, .mp4",
    "receive --device gate -o @old.mp4 --format ts, .ts",
    "station --port 0, --dir",
    "station --dir @old.mp4 --port 0, old.mp4",
    "station --dir @new --keep-mb 0, --keep-mb",
    "station --dir @new --cameras a/#, --cameras",
    "station --dir @new --rtsp-port -1, --rtsp-port",
    "station --dir @new --rtsp-password-file @absent, absent",
    "view --port 70000, --port",
    "view --port 0 --token-file @absent, absent"
  })
  void giveOneLineAndExitTwoAndSpareTheOutput(String command, String words) throws IOException {
    Path old = Files.writeString(folder.resolve("old.mp4"), "earlier");
    String[] arguments =
        Stream.of((command + " --duration 5 --broker " + broker.url()).split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    StringWriter err = new StringWriter();

    assertEquals(2, Saccade.commandLine().setErr(new PrintWriter(err)).execute(arguments));
    assertEquals(1, err.toString().lines().count(), err.toString());
    assertTrue(err.toString().contains(words), err.toString());
    assertEquals("earlier", Files.readString(old));
  }
}
