package dev.saccade.benchmarks.codec;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An encoder that runs in Java. It is timed in a JVM of its own, as it would run in a product. */
interface JavaContender extends Contender {
  /** Encodes the clip, and calls {@code afterSetUp} before the first frame. */
  void encode(Clip clip, int qp, OutputStream stream, Runnable afterSetUp) throws IOException;

  @Override
  default void encode(Input input, int qp, Path stream) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(stream))) {
      encode(input.clip(), qp, out, () -> {});
    }
  }

  @Override
  default double cpuMillisPerFrame(Input input, int rounds)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), SteadyState.class.getName()));
    command.addAll(List.of(name(), input.y4m().toString(), Integer.toString(rounds)));
    command.add(Integer.toString(input.clip().frames().size()));
    return Double.parseDouble(Programs.run(command).lines().toList().getLast());
  }
}
