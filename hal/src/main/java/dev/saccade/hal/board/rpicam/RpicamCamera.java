package dev.saccade.hal.board.rpicam;

import dev.saccade.config.CameraSettings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.SensorView;
import dev.saccade.hal.internal.Turn;
import dev.saccade.hal.video.FrameRate;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.tinylog.Logger;

/**
 * A Pi camera module. The child hands a buffer back to the sensor before it has written it out, so
 * a thread here takes every frame at once, however slow the reader is; else frames would tear.
 */
public final class RpicamCamera implements Camera, SensorView, Turn.BySensor {
  /** A sensor's own rate this near the one asked for is that rate. */
  private static final double SAME_RATE = 0.01;

  /** A timestamp further than this from the frame's arrival is on some other clock. */
  private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final CameraSettings settings;
  private final int boardAlignment;
  private final RpicamCommand command;
  private final MetadataPipe metadata;
  private final Process child;
  private final FileChannel video;
  private final RpicamLog log = new RpicamLog();
  private final FrameRing frames = new FrameRing();
  private final Thread logThread =
      Thread.ofPlatform().daemon().name("rpicam-log").unstarted(this::drainLog);
  private VideoFormat format;

  private RpicamCamera(CameraSettings settings, int boardAlignment, Turn wanted)
      throws IOException {
    this.settings = settings;
    this.boardAlignment = boardAlignment;
    // With --codec yuv420 the child asks for the JPEG colour space, at every size.
    format =
        new VideoFormat(
            settings.width(), settings.height(), settings.fps(), 1, true, VideoFormat.Matrix.BT601);
    command = new RpicamCommand(settings, wanted);
    metadata = new MetadataPipe();
    // A process's own output is only a stream, which copies all that it reads once more.
    FileChannel reader = null;
    try (NamedPipe pipe = NamedPipe.create("video")) {
      reader = FileChannel.open(pipe.path());
      child = command.stream(pipe.path(), metadata.path());
    } catch (IOException | RuntimeException e) {
      try (FileChannel _ = reader;
          MetadataPipe _ = metadata) {
        throw e;
      }
    }
    video = reader;
  }

  /**
   * Starts the child. That it finds no camera shows in the first {@link #read}.
   *
   * @param boardAlignment what this board rounds the stride up to, for when the child does not say
   */
  public static Camera open(CameraSettings settings, int boardAlignment) throws IOException {
    return open(settings, boardAlignment, Turn.NONE);
  }

  /** As above; the sensor does what it can of the turn that is {@code wanted}. */
  public static Camera open(CameraSettings settings, int boardAlignment, Turn wanted)
      throws IOException {
    RpicamCamera camera = new RpicamCamera(settings, boardAlignment, wanted);
    camera.logThread.start();
    Thread.ofPlatform().daemon().name("rpicam-frames").start(camera::drainFrames);
    camera.learnRate();
    return camera;
  }

  /** Waits for the first frame, which tells the rate and the crop. */
  private void learnRate() {
    try {
      frames.awaitFirst(settings.timeoutMs() / 2);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
    double topRate =
        log.mode().map(RpicamLog.Mode::topRate).filter(top -> top > 0).orElse(Double.MAX_VALUE);
    double rate =
        metadata.frameNanos() > 0 ? 1e9 / metadata.frameNanos() : Math.min(settings.fps(), topRate);
    if (Math.abs(rate / settings.fps() - 1) > SAME_RATE) {
      Logger.warn(
          "The camera gives {0.##} frames a second, not {}: lower the size or camera.fps",
          rate,
          settings.fps());
      FrameRate real = FrameRate.near(rate);
      format = format.withRate(real.frames(), real.seconds());
    }
  }

  @Override
  public Turn turned() {
    return command.flips();
  }

  @Override
  public Optional<String> view() {
    long crop = metadata.cropWidth() * metadata.cropHeight();
    String share =
        command.sensorArea() == 0
            ? ""
            : " (" + Math.round(100.0 * crop / command.sensorArea()) + "% of the sensor)";
    String seen =
        crop == 0 ? "" : ", crop " + metadata.cropWidth() + "x" + metadata.cropHeight() + share;
    return log.mode().map(mode -> "mode " + mode.width() + "x" + mode.height() + seen);
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(Frame frame) throws IOException {
    try {
      return frames.take(frame, settings.timeoutMs());
    } catch (TimeoutException e) {
      throw new IOException(
          log.explain("the camera sent no frame for " + settings.timeoutMs() + " ms"), e);
    }
  }

  @Override
  public long framesLost() {
    return frames.lost();
  }

  /** For the modules whose lens is fixed. */
  @Override
  public OptionalDouble focalLengthPx() {
    long cropWidth = metadata.cropWidth();
    return cropWidth == 0 || log.focalLength() == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) log.focalLength() * format.width() / cropWidth);
  }

  /** Returns when the child has gone, so that the camera can be opened again at once. */
  @Override
  public void close() throws IOException {
    frames.close();
    RpicamCommand.end(child);
    video.close();
    metadata.close();
  }

  private void drainLog() {
    // After a sensor timeout the child restarts for ever, alive but with no frames.
    Runnable timedOut = () -> frames.fail(log.explain("the camera's sensor does not answer"));
    // Closing the metadata frees the other thread, should the child die just after a frame.
    try (metadata;
        InputStream errors = child.getErrorStream()) {
      log.drain(errors, timedOut);
    } catch (IOException e) {
      Logger.debug(e, "The camera program's log broke off");
    }
  }

  private void drainFrames() {
    try (video) {
      ByteBuffer firstByte = ByteBuffer.allocate(1);
      readFully(firstByte);
      long sensorReadout = prepareForFrames();
      long last = Long.MIN_VALUE;
      long lastStart = 0;
      for (ByteBuffer slot = frames.slotToFill().put(firstByte.flip());
          ;
          slot = frames.slotToFill()) {
        readFully(slot);
        metadata.next();
        last = Math.max(last + 1, midExposure(sensorReadout));
        frames.publish(last, missedSince(lastStart));
        lastStart = metadata.sensorTimestamp();
      }
    } catch (EOFException | ClosedChannelException | InterruptedException _) {
      frames.fail(explainEnd());
    } catch (IOException e) {
      frames.fail(child.isAlive() ? String.valueOf(e.getMessage()) : explainEnd());
    } finally {
      frames.writerDone();
    }
  }

  /** The frames that the sensor took between that time and this frame, and the child lost. */
  private long missedSince(long lastStart) {
    long step = metadata.sensorTimestamp() - lastStart;
    long period =
        metadata.frameNanos() > 0
            ? metadata.frameNanos()
            : TimeUnit.SECONDS.toNanos(1) / settings.fps();
    return lastStart == 0 || step > MAX_AGE_NANOS
        ? 0
        : Math.max(0, (step + period / 2) / period - 1);
  }

  /** Sizes the ring from what the child has logged; returns the whole sensor's read-out time. */
  private long prepareForFrames() throws IOException, InterruptedException {
    int bytes = log.awaitFrameBytes();
    PaddedLayout layout =
        bytes == 0
            ? PaddedLayout.aligned(settings.width(), settings.height(), boardAlignment)
            : PaddedLayout.ofSize(settings.width(), settings.height(), bytes);
    long sensorReadout = log.mode().map(RpicamLog.Mode::readoutNanos).orElse(0L);
    // A picture wider than the mode is cut from the mode's middle rows.
    double rowsUsed =
        log.mode()
            .map(mode -> 1.0 * settings.height() * mode.width() / settings.width() / mode.height())
            .orElse(1.0);
    frames.allocate(layout, Math.round(sensorReadout * Math.min(1, rowsUsed)));
    return sensorReadout;
  }

  private long midExposure(long sensorReadout) {
    long now = MonotonicClock.SYSTEM.nanos();
    long start = metadata.sensorTimestamp();
    if (start == 0 || Math.abs(now - start) > MAX_AGE_NANOS) {
      start = now - sensorReadout;
    }
    return start - metadata.exposureNanos() / 2 + sensorReadout / 2;
  }

  private void readFully(ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (video.read(buffer) < 0) {
        throw new EOFException();
      }
    }
  }

  private String explainEnd() {
    try {
      logThread.join(4 * RpicamCommand.EXIT_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return log.explain(
        "the camera program ended"
            + (RpicamCommand.awaitExit(child) ? " with status " + child.exitValue() : ""));
  }
}
