package dev.saccade.benchmarks.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs other programs, and tells the CPU time that they took. */
final class Programs {
  // proc(5): cutime and cstime, counted from the field after the name, in ticks of 10 ms.
  private static final int CHILD_USER_FIELD = 13;
  private static final int MILLIS_PER_TICK = 10;

  private Programs() {}

  /** Returns what the program printed, or throws with it if it failed. */
  static String run(List<String> command) throws IOException, InterruptedException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new InputException("cannot start " + command.getFirst() + "; install it", e);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException(command.getFirst() + " failed: " + output);
    }
    return output;
  }

  /** The mean CPU time of a run, over enough of them that the clock's ticks do not matter. */
  static double cpuMillis(List<String> command, int leastMillis)
      throws IOException, InterruptedException {
    long start = childrenMillis();
    int runs = 0;
    do {
      run(command);
      runs++;
    } while (childrenMillis() - start < leastMillis);
    return (double) (childrenMillis() - start) / runs;
  }

  private static long childrenMillis() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return MILLIS_PER_TICK
        * (Long.parseLong(fields[CHILD_USER_FIELD]) + Long.parseLong(fields[CHILD_USER_FIELD + 1]));
  }
}
