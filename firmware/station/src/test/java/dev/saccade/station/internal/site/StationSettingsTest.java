package dev.saccade.station.internal.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationSettingsTest {
  @TempDir Path folder;

  private static StationOptions resolve(StationSettings settings) {
    return StationSetup.of(settings, settings.otherTables().resolve().mqtt());
  }

  @Test
  void anOptionWinsOverTheFileWhosePathsStartFromItsFolder() throws IOException {
    String toml =
        """
        [station]
        dir = "video"
        cameras = ["gate-*", "yard"]
        keep_hours = 1.5
        keep_mb = 10
        [mqtt]
        url = "tcp://127.0.0.1:1"
        """;
    Path file = folder.resolve("station.toml");
    Files.writeString(file, toml.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    StationOptions options =
        resolve(new StationSettings().withFile(file).with(StationKey.KEEP_MB, 20.0));

    StationOptions.Storage storage = options.storage().orElseThrow();
    assertEquals(folder.resolve("video"), storage.folder());
    assertEquals(Duration.ofMinutes(90), storage.rules().keep().time());
    assertEquals(20_000_000, storage.rules().keep().bytes());
    assertEquals(List.of("gate-*", "yard"), options.cameras().globs());
    assertEquals("tcp://127.0.0.1:1", options.viewer().mqtt().url());
    assertTrue(options.rtsp().orElseThrow().address().getAddress().isLoopbackAddress());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          keep_gb = 5             | line 3: unknown key station.keep_gb; did you mean station.keep_mb?
          keep_mb = "5"           | line 3: station.keep_mb must be a number above zero
          keep_hours = nan        | line 3: station.keep_hours must be a number above zero
          port = 80.5             | line 3: station.port must be from 1 to 65535
          cameras = ["a/+"]       | line 3: station.cameras takes ids
          cameras = []            | line 3: station.cameras must have 1 to
          on_motion = "yes"       | line 3: station.on_motion must be true or false
          pre_roll = 3            | line 3: station.pre_roll needs --on-motion
          rtsp_listen = "0.0.0.0" | line 3: station.rtsp_listen is not loopback
          mqtt.url = "x"          | line 3: unknown key station.mqtt
          [mqtt.tls]              | line 3: unknown key mqtt.tls
          [Station]               | line 3: put the station's keys under
          """)
  void aBadValueIsNamedWithItsLine(String line, String words) throws IOException {
    Path file = Files.writeString(folder.resolve("s.toml"), "[station]\ndir = 'v'\n" + line);
    var refusal =
        assertThrows(InputException.class, () -> resolve(new StationSettings().withFile(file)));
    assertTrue(refusal.getMessage().contains(words), refusal.getMessage());
  }
}
