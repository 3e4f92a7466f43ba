package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorCommandTest {
  @Test
  void anEmptyFileOfKeysIsAFault(@TempDir Path folder) throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      Invocation run =
          Invocation.of(
              "doctor",
              "--set=camera.width=64",
              "--set=camera.height=48",
              "--set=camera.paced=false",
              "--set=encoder.kernels=scalar",
              "--set=mqtt.url=" + broker.url(),
              "--set=device.state_dir=" + folder,
              "--set=ota.trusted_keys=['" + Files.createFile(folder.resolve("fleet.pub")) + "']");

      assertEquals(1, run.exit(), run.err());
      assertTrue(run.out().matches("(?s).*FAULT updates [^\\n]*fleet.pub.*"), run.out());
    }
  }
}
