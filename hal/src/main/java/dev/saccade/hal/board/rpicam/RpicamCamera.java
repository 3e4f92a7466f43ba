package dev.saccade.hal.board.rpicam;

import dev.saccade.config.CameraSettings;
import dev.saccade.config.InputException;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.VideoFormat;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.tinylog.Logger;

/**
 * A Pi camera module. The child hands a buffer back to the sensor before it has written it out, so
 * a thread here takes every frame at once, however slow the reader is; else frames would tear.
 */
public final class RpicamCamera implements Camera {
  /** What a pipe holds. Asking for more only makes the JDK allocate more for each read. */
  private static final int PIPE_BYTES = 64 * 1024;

  private static final long START_WAIT_MILLIS = 2000;
  private static final long EXIT_WAIT_MILLIS = 500;

  /** A timestamp further than this from the frame's arrival is on some other clock. */
  private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final VideoFormat format;
  private final int timeoutMillis;
  private final int boardAlignment;
  private final MetadataPipe metadata;
  private final Process child;
  private final RpicamLog log = new RpicamLog();
  private final FrameRing frames = new FrameRing();
  private final Thread logThread;

  private RpicamCamera(
      CameraSettings settings, int boardAlignment, MetadataPipe metadata, Process child) {
    // With --codec yuv420 the child asks for the JPEG colour space, at every size.
    this.format =
        new VideoFormat(
            settings.width(), settings.height(), settings.fps(), 1, true, VideoFormat.Matrix.BT601);
    this.timeoutMillis = settings.timeoutMs();
    this.boardAlignment = boardAlignment;
    this.metadata = metadata;
    this.child = child;
    this.logThread = Thread.ofPlatform().daemon().name("rpicam-log").unstarted(this::drainLog);
  }

  /**
   * Starts the child. That it finds no camera shows in the first {@link #read}.
   *
   * @param boardAlignment what this board rounds the stride up to, for when the child does not say
   */
  public static Camera open(CameraSettings settings, int boardAlignment) throws IOException {
    MetadataPipe metadata = MetadataPipe.create();
    Process child;
    try {
      child = new ProcessBuilder(command(settings, metadata)).start();
    } catch (IOException e) {
      metadata.close();
      throw new InputException(
          "cannot run "
              + settings.rpicamProgram()
              + ": install it with 'sudo apt install rpicam-apps-lite', or choose another camera.source",
          e);
    }
    RpicamCamera camera = new RpicamCamera(settings, boardAlignment, metadata, child);
    camera.logThread.start();
    Thread.ofPlatform().daemon().name("rpicam-frames").start(camera::drainFrames);
    return camera;
  }

  private static List<String> command(CameraSettings settings, MetadataPipe metadata) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(settings.rpicamProgram(), "--verbose=2", "-t", "0", "-n"));
    command.addAll(List.of("--codec", "yuv420", "--framerate", "" + settings.fps()));
    command.addAll(List.of("--width", "" + settings.width(), "--height", "" + settings.height()));
    // JSON would come a frame late.
    command.addAll(List.of("--metadata", metadata.path().toString(), "--metadata-format", "txt"));
    command.addAll(List.of("--flush", "-o", "-"));
    command.addAll(settings.rpicamArgs());
    return command;
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(Frame frame) throws IOException {
    try {
      return frames.take(frame, timeoutMillis);
    } catch (TimeoutException e) {
      throw new IOException(
          log.explain("the camera sent no frame for " + timeoutMillis + " ms"), e);
    }
  }

  @Override
  public long framesLost() {
    return frames.lost();
  }

  /**
   * For the modules whose lens is fixed. It waits briefly for the first frame, which has the crop.
   */
  @Override
  public OptionalDouble focalLengthPx() {
    try {
      frames.awaitFirst(Math.min(timeoutMillis / 2, START_WAIT_MILLIS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    long cropWidth = metadata.cropWidth();
    return cropWidth == 0 || log.focalLength() == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) log.focalLength() * format.width() / cropWidth);
  }

  /** Returns when the child has gone, so that the camera can be opened again at once. */
  @Override
  public void close() throws IOException {
    frames.close();
    // The program may be a script around the real one.
    List<ProcessHandle> family = new ArrayList<>(child.descendants().toList());
    family.add(child.toHandle());
    family.forEach(ProcessHandle::destroy);
    awaitExit();
    family.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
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
    try (InputStream video = child.getInputStream()) {
      video.mark(1);
      if (video.read() < 0) {
        throw new EOFException();
      }
      video.reset();
      long sensorReadout = prepareForFrames();
      long last = Long.MIN_VALUE;
      while (true) {
        readFully(video, frames.slotToFill());
        metadata.next();
        last = Math.max(last + 1, midExposure(sensorReadout));
        frames.publish(last);
      }
    } catch (EOFException | ClosedChannelException | InterruptedException _) {
      frames.fail(explainEnd());
    } catch (IOException e) {
      frames.fail(child.isAlive() ? String.valueOf(e.getMessage()) : explainEnd());
    }
  }

  /** Sizes the ring from what the child has logged; returns the whole sensor's read-out time. */
  private long prepareForFrames() throws IOException, InterruptedException {
    int bytes = log.awaitFrameBytes();
    PaddedLayout layout =
        bytes == 0
            ? PaddedLayout.aligned(format.width(), format.height(), boardAlignment)
            : PaddedLayout.ofSize(format.width(), format.height(), bytes);
    long sensorReadout = log.mode().map(RpicamLog.Mode::readoutNanos).orElse(0L);
    // A picture wider than the mode is cut from the mode's middle rows.
    double rowsUsed =
        log.mode()
            .map(mode -> 1.0 * format.height() * mode.width() / format.width() / mode.height())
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

  private static void readFully(InputStream in, byte[] buffer) throws IOException {
    for (int filled = 0; filled < buffer.length; ) {
      int count = in.read(buffer, filled, Math.min(PIPE_BYTES, buffer.length - filled));
      if (count < 0) {
        throw new EOFException();
      }
      filled += count;
    }
  }

  private String explainEnd() {
    try {
      logThread.join(4 * EXIT_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return log.explain(
        "the camera program ended" + (awaitExit() ? " with status " + child.exitValue() : ""));
  }

  private boolean awaitExit() {
    try {
      return child.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
