package dev.saccade.hal.board.rpicam;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;

/**
 * The named pipe on which each frame is followed by {@code Name=value} lines and a blank line. One
 * thread reads; any may close, which ends a read that waits.
 */
final class MetadataPipe implements Closeable {
  private final NamedPipe pipe;
  private final LineReader lines;
  private boolean named = true;
  private long sensorTimestamp;
  private long exposureNanos;
  private volatile long frameNanos;
  private volatile long cropWidth;
  private volatile long cropHeight;

  MetadataPipe() throws IOException {
    pipe = NamedPipe.create("metadata");
    lines = new LineReader(Channels.newInputStream(pipe.channel()));
  }

  Path path() {
    return pipe.path();
  }

  /** Waits for the next frame's block. */
  void next() throws IOException {
    sensorTimestamp = 0;
    while (lines.next() && !lines.isBlank()) {
      if (lines.startsWith("SensorTimestamp=")) {
        sensorTimestamp = lines.numberAfter('=');
      } else if (lines.startsWith("ExposureTime=")) {
        exposureNanos = lines.numberAfter('=') * 1000;
      } else if (lines.startsWith("FrameDuration=")) {
        frameNanos = lines.numberAfter('=') * 1000;
      } else if (lines.startsWith("ScalerCrop=")) {
        cropWidth = lines.numberAfter('/'); // (x, y)/WIDTHxHEIGHT
        cropHeight = lines.numberAfter('x');
      }
    }
    if (named) {
      // Both ends are open now, so a kill need leave nothing behind.
      named = false;
      pipe.unlink();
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

  long cropHeight() {
    return cropHeight;
  }

  /** The sensor's true time from frame to frame; 0 if unknown. Any thread may ask. */
  long frameNanos() {
    return frameNanos;
  }

  @Override
  public void close() throws IOException {
    pipe.close();
  }
}
