package dev.saccade.runtime.system;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProcessFiguresTest {
  private static Duration byTheJdk() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  @Test
  void theCpuTimeIsTheOneThatTheJdkReads() {
    Duration before = byTheJdk();
    Duration read = ProcessFigures.read().cpuTime();
    Duration after = byTheJdk();

    assertTrue(before.isPositive());
    assertTrue(
        read.compareTo(before) >= 0 && read.compareTo(after) <= 0,
        before + " " + read + " " + after);
  }
}
