package dev.saccade.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.Stream;

/** Weighs running programs from outside, and clears up after them. */
public final class Processes {
  /** This checkout's launcher. */
  public static final Path SACCADE = Path.of(System.getProperty("saccade.root", "."), "saccade");

  private Processes() {}

  public static Duration cpuTime(Process process) {
    return process.info().totalCpuDuration().orElseThrow();
  }

  public static double residentMegabytes(Process process) throws IOException {
    return megabytes(process, "VmRSS:");
  }

  public static double peakMegabytes(Process process) throws IOException {
    return megabytes(process, "VmHWM:");
  }

  private static double megabytes(Process process, String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith(field))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElseThrow();
  }

  public static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
