package dev.saccade.cli;

import dev.saccade.config.Messages;
import dev.saccade.runtime.file.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** One line that rewrites itself, where standard error is a terminal; and warnings anywhere. */
final class ProgressLine implements Progress, AutoCloseable {
  private static final long REDRAW_NANOS = 250_000_000;

  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private long drawn = start - REDRAW_NANOS;
  private long frames;
  private long bytes;
  private long videoNanos;
  private boolean showing;

  ProgressLine(PrintWriter err) {
    this.err = err;
    this.terminal = errorsGoToTerminal();
  }

  // Console tells of standard input and output only, and those may well be pipes.
  static boolean errorsGoToTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException _) {
      return false;
    }
  }

  @Override
  public void update(long frames, long bytes, long videoNanos) {
    this.frames = frames;
    this.bytes = bytes;
    this.videoNanos = videoNanos;
    if (terminal && System.nanoTime() - drawn >= REDRAW_NANOS) {
      draw();
    }
  }

  private void draw() {
    drawn = System.nanoTime();
    showing = true;
    err.printf(
        Locale.ROOT,
        "\r%d frames, %.1f s of video, %.2f MB, %.0f kbit/s, %.1f frames a second\033[K",
        frames,
        videoNanos / 1e9,
        bytes / 1e6,
        bytes * 8e6 / Math.max(1, videoNanos),
        frames * 1e9 / (drawn - start));
    err.flush();
  }

  @Override
  public void warn(String warning) {
    err.println((showing ? "\r\033[K" : "") + "saccade: warning: " + Messages.oneLine(warning));
    err.flush();
  }

  /** Leaves the last figures standing. */
  @Override
  public void close() {
    if (showing) {
      draw();
      err.println();
      err.flush();
    }
  }
}
