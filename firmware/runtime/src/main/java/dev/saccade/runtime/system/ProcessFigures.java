package dev.saccade.runtime.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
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

  /** Linux counts CPU time in these for programs, whatever its own timer is. */
  private static final long TICK_MILLIS = 10;

  /** Among the fields after the command's name; the time in the kernel follows it. */
  private static final int USER_TICKS = 12;

  public static ProcessFigures read() {
    Runtime java = Runtime.getRuntime();
    String status = text("/proc/self/status");
    Long residentKibibytes = field(status, "VmRSS");
    String[] descriptors = new File("/proc/self/fd").list();
    return new ProcessFigures(
        java.totalMemory() - java.freeMemory(),
        residentKibibytes == null ? null : residentKibibytes * 1024,
        field(status, "Threads"),
        descriptors == null ? null : descriptors.length,
        spent());
  }

  /** The JDK's own way also looks up the user's name and the command line, each time. */
  private static @Nullable Duration spent() {
    String stat = text("/proc/self/stat");
    String[] fields = stat.substring(stat.lastIndexOf(')') + 1).split(" ", -1);
    if (fields.length <= USER_TICKS + 1) {
      return ProcessHandle.current().info().totalCpuDuration().orElse(null);
    }
    long ticks = Long.parseLong(fields[USER_TICKS]) + Long.parseLong(fields[USER_TICKS + 1]);
    return Duration.ofMillis(ticks * TICK_MILLIS);
  }

  private static String text(String file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readAllBytes(), ISO_8859_1);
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
