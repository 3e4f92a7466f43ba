package dev.saccade.hal.board.v4l2;

import dev.saccade.config.BoardSettings.PixelFormat;
import dev.saccade.config.CameraSettings;
import dev.saccade.config.InputException;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.board.v4l2.Videodev.Field;
import dev.saccade.hal.board.v4l2.Videodev.Request;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * A V4L2 camera, streamed through memory-mapped buffers. Damaged frames are skipped and counted.
 */
public final class V4l2Camera implements Camera {
  private static final int BUFFERS = 4;

  /** The longest that a close waits for a read to notice. */
  private static final int POLL_MILLIS = 50;

  private final VideoDevice device;
  private final CaptureMode mode;
  private final FrameConverter converter;
  private final int timeoutMillis;
  private final List<MemorySegment> mapped = new ArrayList<>();
  private final MemorySegment buffer = Request.DQBUF.allocate();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AtomicLong lost = new AtomicLong();
  private long lastTimestamp = Long.MIN_VALUE;
  private int nextSequence;

  private V4l2Camera(VideoDevice device, CaptureMode mode, int timeoutMillis) {
    this.device = device;
    this.mode = mode;
    this.converter = new FrameConverter(mode);
    this.timeoutMillis = timeoutMillis;
  }

  /** Opens the camera at {@code path} in its mode nearest to the settings. */
  public static Camera open(String path, CameraSettings settings, PixelFormat pixels)
      throws IOException {
    if (ValueLayout.ADDRESS.byteSize() != Long.BYTES
        || !System.getProperty("os.name").equals("Linux")) {
      throw new InputException("a v4l2: camera needs 64-bit Linux; choose another camera.source");
    }
    return open(path, settings, pixels, new Libc());
  }

  static Camera open(String path, CameraSettings settings, PixelFormat pixels, Libc libc)
      throws IOException {
    VideoDevice device = new VideoDevice(libc, path);
    try {
      CaptureMode mode = CaptureMode.negotiate(device, settings, pixels);
      if (mode.sizeMiss(settings) + mode.rateMiss(settings) > 0) {
        Logger.warn(
            "The camera has no {}x{} at {} frames a second; its nearest is {}x{} at {0.##}",
            settings.width(),
            settings.height(),
            settings.fps(),
            mode.format().width(),
            mode.format().height(),
            1e9 / mode.format().frameNanos());
      }
      V4l2Camera camera = new V4l2Camera(device, mode, settings.timeoutMs());
      camera.startStreaming();
      return camera;
    } catch (IOException | RuntimeException e) {
      device.close();
      throw e;
    }
  }

  private void startStreaming() throws IOException {
    MemorySegment request = Request.REQBUFS.allocate();
    Field.REQUEST_COUNT.set(request, BUFFERS);
    Field.REQUEST_TYPE.set(request, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    Field.REQUEST_MEMORY.set(request, Videodev.MEMORY_MMAP);
    device.call(Request.REQBUFS, request);
    Field.BUFFER_TYPE.set(buffer, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    Field.BUFFER_MEMORY.set(buffer, Videodev.MEMORY_MMAP);
    for (int index = 0; index < Field.REQUEST_COUNT.get(request); index++) {
      Field.INDEX.set(buffer, index);
      device.call(Request.QUERYBUF, buffer);
      mapped.add(device.map(Field.MAP_OFFSET.getLong(buffer), Field.LENGTH.getLong(buffer)));
      device.call(Request.QBUF, buffer);
    }
    MemorySegment type = Request.STREAMON.allocate();
    type.set(ValueLayout.JAVA_INT, 0, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    device.call(Request.STREAMON, type);
  }

  @Override
  public VideoFormat format() {
    return mode.format();
  }

  // The lock keeps a close from unmapping a buffer that is being read.
  @Override
  public synchronized boolean read(Frame frame) throws IOException {
    long deadline = MonotonicClock.SYSTEM.nanos() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    String damage = null;
    while (!closed.get()) {
      device.await(POLL_MILLIS);
      int result = device.attempt(Request.DQBUF, buffer);
      if (result == 0) {
        damage = take(frame);
        device.call(Request.QBUF, buffer);
        if (damage == null) {
          return true;
        }
        lost.incrementAndGet();
      } else if (result != -Libc.EAGAIN) {
        throw device.fault(Request.DQBUF.name(), result);
      }
      if (MonotonicClock.SYSTEM.nanos() - deadline > 0) {
        throw silence(damage);
      }
    }
    return false;
  }

  /** Fills the frame from the dequeued buffer; returns what is wrong with it, or null. */
  private @Nullable String take(Frame frame) {
    int sequence = Field.SEQUENCE.get(buffer);
    lost.addAndGet(Math.max(0, sequence - nextSequence));
    nextSequence = sequence + 1;
    int flags = Field.FLAGS.get(buffer);
    if ((flags & Videodev.BUF_FLAG_ERROR) != 0) {
      return "the driver marked it as damaged";
    }
    // A USB camera tells no exposure or read-out time; calibration finds the constant offset.
    long timestamp =
        (flags & Videodev.BUF_FLAG_TIMESTAMP_MONOTONIC) == 0
            ? MonotonicClock.SYSTEM.nanos()
            : TimeUnit.SECONDS.toNanos(Field.SECONDS.getLong(buffer))
                + TimeUnit.MICROSECONDS.toNanos(Field.MICROSECONDS.getLong(buffer));
    lastTimestamp = Math.max(lastTimestamp + 1, timestamp);
    frame.stamp(lastTimestamp, 0);
    MemorySegment pixels = mapped.get(Field.INDEX.get(buffer));
    int length = (int) Math.min(Field.BYTES_USED.getLong(buffer), pixels.byteSize());
    return converter.convert(pixels, length, frame.data());
  }

  private IOException silence(@Nullable String damage) {
    String fix =
        damage == null
            ? ": check its cable and power"
            : " that could be used (of the last, " + damage + "): try another board.pixel_format";
    return new IOException(
        "the camera " + device.path() + " sent no frame for " + timeoutMillis + " ms" + fix);
  }

  @Override
  public long framesLost() {
    return lost.get();
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      synchronized (this) {
        device.close();
      }
    }
  }
}
