package dev.saccade.scenarios.station;

import dev.saccade.cli.Saccade;
import dev.saccade.fixtures.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One {@code saccade} command in a process of its own. */
final class Program implements AutoCloseable {
  /** A small camera that is quick to start. */
  static final String SMALL_CAMERA =
      " --set camera.width=160 --set camera.height=96 --set camera.fps=10"
          + " --set encoder.bitrate_kbps=150 --set encoder.keyint=10 --set encoder.threads=1"
          + " --set encoder.kernels=scalar --set device.telemetry_interval_ms=200";

  private final Process process;
  private final Path out;
  private final Path err;

  /** Runs in the folder. The arguments are split at spaces. */
  Program(Path folder, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "--add-modules=jdk.incubator.vector"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Saccade.class.getName()));
    command.addAll(List.of(arguments.split(" ", -1)));
    out = Files.createTempFile(folder, "out", ".log");
    err = Files.createTempFile(folder, "err", ".log");
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** The firmware, as camera {@code gate}. */
  static Program camera(Path folder, String brokerUrl, String more) throws IOException {
    return new Program(
        folder,
        "run --set device.id=gate --set device.state_dir=state --set mqtt.url="
            + brokerUrl
            + SMALL_CAMERA
            + more);
  }

  Path output() {
    return out;
  }

  String log() {
    return read(err);
  }

  /** Waits for it to print an address with this scheme. */
  String awaitUrl(String scheme) {
    Pattern pattern = Pattern.compile("(" + scheme + "://\\S+)\\R");
    Await.until("it prints a URL", () -> pattern.matcher(read(out)).find() || !process.isAlive());
    Matcher url = pattern.matcher(read(out));
    if (!url.find()) {
      throw new AssertionError("it ended: " + log());
    }
    return url.group(1);
  }

  int awaitExit() {
    Await.until("it ends", () -> !process.isAlive());
    return process.exitValue();
  }

  /** Sends SIGTERM, and returns the exit code. */
  int stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly();
    awaitExit();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
