package dev.saccade.hal.board;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.hal.Health;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardHealthTest {
  private static final String TEMPERATURE = "sys/class/thermal/thermal_zone0/temp";

  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({"54200,0,false", "-5500,0,false", "81000,0,true", "54200,1,true"})
  void aPiIsThrottledByHeatOrAWeakSupply(int millidegrees, int alarm, boolean throttled)
      throws IOException {
    write("sys/class/hwmon/hwmon0/name", "cpu_thermal");
    write("sys/class/hwmon/hwmon2/name", "rpi_volt");
    Health health = new BoardHealth(root);
    write("sys/class/hwmon/hwmon2/in0_lcrit_alarm", "" + alarm);
    write(TEMPERATURE, "" + millidegrees);
    write(
        "proc/meminfo",
        "MemTotal:        4147712 kB\nMemFree:  12 kB\nMemAvailable:    3100000 kB");

    assertEquals(
        new Health.Reading(millidegrees / 1000.0, throttled, alarm == 1, 3_100_000 * 1024L),
        health.read());
  }

  @Test
  void whatIsMissingOrGarbledIsUnknown() throws IOException {
    write(TEMPERATURE, "N/A");
    assertEquals(Health.UNKNOWN.read(), new BoardHealth(root).read());
  }

  @Test
  void thisMachinesMemoryIsRead() {
    assertTrue(Board.health().read().availableMemoryBytes() > 1_000_000);
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text + "\n");
  }
}
