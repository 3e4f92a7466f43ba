package dev.saccade.scenarios;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.cli.Saccade;
import dev.saccade.fixtures.TestData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One {@code saccade hil}, with its reports in {@code out}. */
record RigRun(int status, String errors, Path out) {
  static final Path CHECKOUT = Path.of(System.getProperty("saccade.checkout"));
  static final Path SCENARIOS = CHECKOUT.resolve("hil-tests/scenarios");

  /** The packaged firmware, which the build has made by the time these tests run. */
  static final Path FIRMWARE = CHECKOUT.resolve("firmware/cli/target/saccade");

  static RigRun of(Path scenario, Path firmware, Path out, String... options) {
    List<String> words = new ArrayList<>(List.of("hil", scenario.toString()));
    words.addAll(List.of("--firmware", firmware.toString(), "--out", out.toString()));
    if (TestData.wanted()) {
      words.addAll(List.of("--recordings", TestData.path("recordings").getParent().toString()));
    }
    words.addAll(List.of(options));
    StringWriter errors = new StringWriter();
    int status =
        Saccade.commandLine()
            .setOut(new PrintWriter(new StringWriter()))
            .setErr(new PrintWriter(errors))
            .execute(words.toArray(String[]::new));
    return new RigRun(status, errors.toString(), out);
  }

  Map<?, ?> result() throws IOException {
    Map<String, Object> report = JSON.std.mapFrom(out.resolve("report.json").toFile());
    return (Map<?, ?>) ((List<?>) report.get("scenarios")).getFirst();
  }

  Object measured(String name) throws IOException {
    return ((Map<?, ?>) result().get("measurements")).get(name);
  }

  Path file(String name) throws IOException {
    return out.resolve((String) result().get("name")).resolve(name);
  }

  /** What a failed test should show. */
  String story() throws IOException {
    return Files.exists(out.resolve("report.json"))
        ? errors + result().get("measurements") + "\n" + Files.readString(file("firmware.log"))
        : errors;
  }
}
