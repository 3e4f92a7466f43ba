package dev.saccade.benchmarks.codec;

import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.KernelChoice;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;

/** Times Java code once the JIT compiler has gone quiet. As a program, it times one contender. */
final class SteadyState {
  private static final Duration MAX_WARM_UP = Duration.ofSeconds(60);
  private static final Duration WINDOW = Duration.ofMillis(800);
  private static final double QUIET_SHARE = 0.03;
  private static final double NANOS_PER_MILLI = 1e6;

  /** Work that can be repeated. */
  interface Work {
    void run() throws IOException;
  }

  private SteadyState() {}

  /**
   * Takes a contender's name, a y4m file, the rounds and the frames; prints the CPU milliseconds a
   * frame.
   */
  public static void main(String[] args) throws IOException {
    JavaContender contender = (JavaContender) Contender.named(args[0]);
    Clip clip = Clip.load(Path.of(args[1]), Integer.parseInt(args[3]));
    warmUp(() -> cpuMillisPerFrame(contender, clip));
    double least = Double.MAX_VALUE;
    for (int round = Integer.parseInt(args[2]); round > 0; round--) {
      least = Math.min(least, cpuMillisPerFrame(contender, clip));
    }
    System.out.println(least);
  }

  static void warmUp(Work work) throws IOException {
    // Until its trial of the kernels has ended, the encoder runs the scalar ones.
    Encoder.warmUp(KernelChoice.AUTO);
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long start = System.nanoTime();
    boolean quiet = false;
    while (!quiet && System.nanoTime() - start < MAX_WARM_UP.toNanos()) {
      long compiled = compiler.getTotalCompilationTime();
      long windowStart = System.nanoTime();
      do {
        work.run();
      } while (System.nanoTime() - windowStart < WINDOW.toNanos());
      double millis = (System.nanoTime() - windowStart) / NANOS_PER_MILLI;
      quiet = compiler.getTotalCompilationTime() - compiled < QUIET_SHARE * millis;
    }
  }

  // The whole process's time, so that the collector's share counts too.
  private static double cpuMillisPerFrame(JavaContender contender, Clip clip) throws IOException {
    long[] start = new long[1];
    long nanos = 0;
    long frames = 0;
    while (nanos < WINDOW.toNanos()) {
      contender.encode(
          clip,
          Contender.TIMED_QP,
          OutputStream.nullOutputStream(),
          () -> start[0] = processNanos());
      nanos += processNanos() - start[0];
      frames += clip.frames().size();
    }
    return nanos / NANOS_PER_MILLI / frames;
  }

  private static long processNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
