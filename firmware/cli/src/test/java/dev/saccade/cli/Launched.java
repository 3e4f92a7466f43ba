package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A program in a process of its own, with its output in files. */
record Launched(Process process, Path outFile, Path errFile) implements AutoCloseable {
  /** The command, on the JVM options that it ships with, and with {@code folder} as its home. */
  static Launched saccade(Path folder, Object... arguments) throws IOException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.add(
        "@" + System.getProperty("saccade.checkout") + "/firmware/cli/src/main/dist/jvm.options");
    command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    command.addAll(List.of("-Duser.home=" + folder, "-Djava.io.tmpdir=" + folder));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(arguments));
    return program(folder, command.toArray());
  }

  static Launched program(Path folder, Object... command) throws IOException {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    var builder = new ProcessBuilder(List.of(command).stream().map(String::valueOf).toList());
    builder.environment().keySet().removeAll(List.of("XDG_STATE_HOME", "NOTIFY_SOCKET"));
    return new Launched(
        builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  String out() {
    return read(outFile);
  }

  String err() {
    return read(errFile);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int awaitExit() throws InterruptedException {
    assertTrue(process.waitFor(120, TimeUnit.SECONDS), () -> "it still runs: " + err());
    return process.exitValue();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}
