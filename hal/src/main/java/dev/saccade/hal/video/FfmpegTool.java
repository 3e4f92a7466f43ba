package dev.saccade.hal.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A running ffmpeg or ffprobe that reads one file, and the first thing that it complains of. */
final class FfmpegTool implements Closeable {
  private static final int MAX_LINE_BYTES = 2048;

  private final Path file;
  private final Process process;
  private final String url;
  private final Thread errorReader;
  private volatile String complaint = "";

  /**
   * Starts the program.
   *
   * @param isData sees each line of standard error, and takes those that are no complaint
   * @param options separated by spaces
   */
  FfmpegTool(String program, Path file, Predicate<String> isData, String options)
      throws IOException {
    this.file = file;
    // The prefix keeps a name with a colon from being taken for a protocol.
    url = "file:" + file.toAbsolutePath();
    List<String> command = new ArrayList<>(List.of(program, "-v", "error"));
    command.addAll(List.of("-protocol_whitelist", "file", "-i", url));
    command.addAll(List.of(options.split(" ", -1)));
    try {
      process = new ProcessBuilder(command).start();
    } catch (IOException e) {
      throw new InputException(
          (file + " is not y4m, and " + program + " is needed to read it: ")
              + "install it with `sudo apt install ffmpeg`",
          e);
    }
    process.getOutputStream().close();
    errorReader =
        Thread.ofPlatform().name(program + "-errors").daemon().start(() -> readErrors(isData));
  }

  InputStream output() {
    return process.getInputStream();
  }

  /** Waits for the exit; true if it was a clean one. */
  boolean succeeded() throws InterruptedIOException {
    try {
      errorReader.join();
      return process.waitFor() == 0;
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for ffmpeg");
    }
  }

  /** Once it has ended: its first error line, or nothing. */
  String complaint() {
    return complaint.replaceFirst("^\\[[^]]*] ", "").replace(url + ": ", "");
  }

  /** For one that has failed. */
  InputException unreadable() {
    return new InputException(
        "ffmpeg cannot read " + file + " (" + complaint() + "): check that it is a video");
  }

  private void readErrors(Predicate<String> isData) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (InputStream errors = process.getErrorStream()) {
      for (int next = errors.read(); next >= 0 || line.size() > 0; next = errors.read()) {
        if (next < 0 || next == '\n') {
          String text = line.toString(UTF_8).strip();
          line.reset();
          if (!isData.test(text) && complaint.isEmpty()) {
            complaint = text;
          }
        } else if (line.size() < MAX_LINE_BYTES) {
          line.write(next);
        }
      }
    } catch (IOException _) {
      // The process was ended, and nobody is left to tell.
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
