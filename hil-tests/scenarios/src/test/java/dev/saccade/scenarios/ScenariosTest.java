package dev.saccade.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Execution(ExecutionMode.CONCURRENT)
class ScenariosTest {
  static List<String> scenarios() throws IOException {
    try (Stream<Path> files = Files.list(RigRun.SCENARIOS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".toml"))
          // SshTargetTest runs these.
          .filter(name -> !List.of("repeatable.toml", "power-cycle.toml").contains(name))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scenarios")
  void theFirmwarePasses(String scenario, @TempDir Path out) throws IOException {
    RigRun run = RigRun.of(RigRun.SCENARIOS.resolve(scenario), RigRun.FIRMWARE, out);

    assertEquals(0, run.status(), scenario + ": " + run.story());
  }
}
