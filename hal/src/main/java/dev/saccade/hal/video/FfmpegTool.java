package dev.saccade.hal.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A running ffmpeg or ffprobe that reads one file, and the start of what it complains of. */
final class FfmpegTool implements Closeable {
  private static final int MAX_COMPLAINT_BYTES = 2048;

  private final Process process;
  private final String url;
  private final Thread errorReader;
  private volatile String complaint = "";

  FfmpegTool(String program, Path file, String... options) throws IOException {
    // The prefix keeps a name with a colon from being taken for a protocol.
    url = "file:" + file.toAbsolutePath();
    List<String> command = new ArrayList<>(List.of(program, "-v", "error"));
    command.addAll(List.of("-protocol_whitelist", "file", "-i", url));
    command.addAll(List.of(options));
    try {
      process = new ProcessBuilder(command).start();
    } catch (IOException e) {
      throw new InputException(
          (file + " is not y4m, and " + program + " is needed to read it: ")
              + "install it with `sudo apt install ffmpeg`",
          e);
    }
    process.getOutputStream().close();
    errorReader = Thread.ofPlatform().name(program + "-errors").daemon().start(this::readErrors);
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
    String first = complaint.strip().lines().findFirst().orElse("");
    return first.replaceFirst("^\\[[^]]*] ", "").replace(url + ": ", "");
  }

  private void readErrors() {
    try (InputStream errors = process.getErrorStream()) {
      complaint = new String(errors.readNBytes(MAX_COMPLAINT_BYTES), UTF_8);
      errors.transferTo(OutputStream.nullOutputStream());
    } catch (IOException _) {
      // The process was ended, and nobody is left to tell.
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
