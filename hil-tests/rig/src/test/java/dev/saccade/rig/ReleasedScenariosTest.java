package dev.saccade.rig;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scenarios written for the release are read whole. */
class ReleasedScenariosTest {
  private static final Path STORED =
      Path.of(System.getProperty("saccade.checkout"), "hil-tests/released/1da880c/scenarios");

  @ParameterizedTest
  @CsvSource({"bad-updates, 3", "gyro-faults, 3", "link-congestion, 2", "soak, 58"})
  void withItsFaultsAndLimits(String name, int faults) {
    Scenario scenario =
        ScenarioReader.read(
            STORED.resolve(name + ".toml"), new Bench(Path.of("absent"), null, null, false));

    assertEquals(faults, scenario.faults().size());
    assertFalse(scenario.limits().isEmpty());
  }
}
