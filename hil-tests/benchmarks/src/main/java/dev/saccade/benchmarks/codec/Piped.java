package dev.saccade.benchmarks.codec;

import dev.saccade.benchmarks.Processes;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.Y4mWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** An encoder in a process of its own, which takes a clip's frames through a pipe. */
final class Piped implements AutoCloseable {
  private final Process process;
  private final Y4mWriter pipe;
  private final Clip clip;
  private int next;

  Piped(List<String> command, Clip clip) throws IOException {
    this.clip = clip;
    process = start(command);
    pipe =
        new Y4mWriter(
            process.getOutputStream(), VideoFormat.of(clip.width(), clip.height(), Clip.FPS));
  }

  /** Starts a program in silence. Saccade gets vectors as wide as a Pi's. */
  static Process start(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("SACCADE_JAVA_OPTS", "-XX:MaxVectorSize=16");
    return builder.start();
  }

  /** The next frames, forwards and backwards without end. */
  void feed(int frames) throws IOException {
    for (int i = 0; i < frames; i++) {
      pipe.write(clip.frames().get(Clip.reflect(next++, clip.frames().size())));
    }
  }

  Duration cpuTime() {
    return Processes.cpuTime(process);
  }

  @Override
  public void close() throws IOException {
    try {
      pipe.close();
    } finally {
      process.onExit().join();
    }
  }
}
