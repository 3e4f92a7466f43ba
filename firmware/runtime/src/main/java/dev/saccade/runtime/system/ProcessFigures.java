package dev.saccade.runtime.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What this process uses. A figure that the system does not give is null. It reads {@code /proc},
 * because the management beans would cost start-up time and memory.
 */
public record ProcessFigures(
    long heapBytes,
    @Nullable Long residentBytes,
    @Nullable Long threads,
    @Nullable Integer descriptors,
    @Nullable Duration cpuTime) {

  public static ProcessFigures read() {
    Runtime java = Runtime.getRuntime();
    String status = status();
    Long residentKibibytes = field(status, "VmRSS");
    String[] descriptors = new File("/proc/self/fd").list();
    return new ProcessFigures(
        java.totalMemory() - java.freeMemory(),
        residentKibibytes == null ? null : residentKibibytes * 1024,
        field(status, "Threads"),
        descriptors == null ? null : descriptors.length,
        ProcessHandle.current().info().totalCpuDuration().orElse(null));
  }

  private static String status() {
    try {
      return Files.readString(Path.of("/proc/self/status"), ISO_8859_1);
    } catch (IOException notLinux) {
      return "";
    }
  }

  private static @Nullable Long field(String status, String name) {
    int at = status.indexOf("\n" + name + ":");
    if (at < 0) {
      return null;
    }
    String line = status.substring(at + name.length() + 2, status.indexOf('\n', at + 1));
    return Long.valueOf(line.replace("kB", "").strip());
  }
}
