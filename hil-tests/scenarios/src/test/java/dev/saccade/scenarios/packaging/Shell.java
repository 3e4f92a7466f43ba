package dev.saccade.scenarios.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a line of bash, as a user would type it, with the arguments as $1, $2 and so on. */
final class Shell {
  static final Path CHECKOUT = Path.of(System.getProperty("saccade.checkout"));

  record Result(int status, String out, String err) {}

  private Shell() {}

  static ProcessBuilder command(Path folder, String line, Object... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-c", line, "bash").directory(folder.toFile());
    for (Object argument : arguments) {
      builder.command().add(argument.toString());
    }
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("SACCADE_JAVA_OPTS");
    return builder;
  }

  static Result run(Path folder, String line, Object... arguments)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    Process process =
        command(folder, line, arguments)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      process.getOutputStream().close();
      return new Result(process.waitFor(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }

  /** The standard output of a line that must succeed. */
  static String output(Path folder, String line, Object... arguments)
      throws IOException, InterruptedException {
    Result result = run(folder, line, arguments);
    assertEquals(0, result.status, result.toString());
    return result.out;
  }
}
