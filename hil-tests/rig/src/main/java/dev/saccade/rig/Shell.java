package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** A POSIX shell that stays open, here or at the far end of {@code ssh}. One thread uses it. */
final class Shell implements AutoCloseable {
  private static final int ANSWER_SECONDS = 120;
  private static final int EXIT_SECONDS = 5;
  private static final int WAITING_LINES = 1024;

  private final String name;
  private final Process process;
  private final Writer input;
  private final Thread reader;
  private final BlockingQueue<String> output = new ArrayBlockingQueue<>(WAITING_LINES);
  private final String done = "done-" + UUID.randomUUID();
  private final String ended = "ended-" + UUID.randomUUID();

  Shell(String name, List<String> command) throws IOException {
    this.name = name;
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    input = process.outputWriter(UTF_8);
    reader = Thread.ofPlatform().name("rig-shell").daemon().start(this::readOutput);
  }

  /** The text as one word of a command, whatever it holds. */
  static String quote(Object text) {
    return "'" + text.toString().replace("'", "'\\''") + "'";
  }

  /** Runs a command, and returns all that was printed since the last. Throws if it fails. */
  String run(String command) throws IOException, InterruptedException {
    try {
      input.write(command + "\nprintf '\\n%s %s\\n' " + done + " $?\n");
      input.flush();
    } catch (IOException _) {
      // The shell has ended, and its last words below say why.
    }
    StringBuilder printed = new StringBuilder();
    while (true) {
      String line = output.poll(ANSWER_SECONDS, TimeUnit.SECONDS);
      if (line == null) {
        throw new IOException(name + " did not answer for " + ANSWER_SECONDS + " s");
      }
      if (line.equals(done + " 0")) {
        return printed.toString().strip();
      }
      if (line.equals(ended)) {
        output.put(ended);
        throw new IOException(name + " cannot be reached: " + printed.toString().strip());
      }
      if (line.startsWith(done)) {
        throw new IOException("a command failed on " + name + ": " + printed.toString().strip());
      }
      printed.append(line).append('\n');
    }
  }

  private void readOutput() {
    try {
      try (BufferedReader lines = process.inputReader(UTF_8)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          output.put(line);
        }
      } catch (IOException _) {
        // The same as its end.
      }
      output.put(ended);
    } catch (InterruptedException _) {
      // Closed: nobody reads on.
    }
  }

  /** Ends its input, so that the shell exits and runs its traps. */
  @Override
  public void close() {
    try {
      input.close();
      process.waitFor(EXIT_SECONDS, TimeUnit.SECONDS);
    } catch (IOException _) {
      // It has ended already.
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroy();
      reader.interrupt();
    }
  }
}
