package dev.saccade.hal.board.rpicam;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/**
 * The named pipe on which each frame is followed by {@code Name=value} lines and a blank line. One
 * thread reads; any may close, which ends a read that waits.
 */
final class MetadataPipe implements Closeable {
  private final Path path;
  private final FileChannel channel;
  private final LineReader lines;
  private boolean named = true;
  private long sensorTimestamp;
  private long exposureNanos;
  private volatile long cropWidth;

  private MetadataPipe(Path path) throws IOException {
    this.path = path;
    // Opened for writing too, or this would wait for a child that may never get so far.
    channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    lines = new LineReader(Channels.newInputStream(channel));
  }

  static MetadataPipe create() throws IOException {
    // Memory, because the card may have gone read-only.
    Path memory = Path.of("/dev/shm");
    Path parent = Files.isWritable(memory) ? memory : Path.of(System.getProperty("java.io.tmpdir"));
    Path path = Files.createTempDirectory(parent, "saccade-camera").resolve("metadata");
    try {
      Process mkfifo = new ProcessBuilder("mkfifo", path.toString()).start();
      if (mkfifo.onExit().join().exitValue() != 0) {
        throw new IOException("cannot make a named pipe in " + parent);
      }
      return new MetadataPipe(path);
    } catch (IOException e) {
      unlink(path);
      throw e;
    }
  }

  Path path() {
    return path;
  }

  /** Waits for the next frame's block. */
  void next() throws IOException {
    sensorTimestamp = 0;
    while (lines.next() && !lines.isBlank()) {
      if (lines.startsWith("SensorTimestamp=")) {
        sensorTimestamp = lines.numberAfter('=');
      } else if (lines.startsWith("ExposureTime=")) {
        exposureNanos = lines.numberAfter('=') * 1000;
      } else if (lines.startsWith("ScalerCrop=")) {
        cropWidth = lines.numberAfter('/'); // (x, y)/WIDTHxHEIGHT
      }
    }
    if (named) {
      // Both ends are open now, so a kill need leave nothing behind.
      named = false;
      unlink(path);
    }
  }

  /** When the read-out of the first row began; 0 if the block did not say. */
  long sensorTimestamp() {
    return sensorTimestamp;
  }

  long exposureNanos() {
    return exposureNanos;
  }

  /** The sensor pixels that the picture's width spans; 0 if unknown. Any thread may ask. */
  long cropWidth() {
    return cropWidth;
  }

  @Override
  public void close() throws IOException {
    channel.close();
    unlink(path);
  }

  private static void unlink(Path path) throws IOException {
    Files.deleteIfExists(path);
    Files.deleteIfExists(Objects.requireNonNull(path.getParent()));
  }
}
