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
import dev.saccade.hal.internal.Turn;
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
 * A V4L2 camera, streamed through memory-mapped buffers. Frames that are damaged, or older than
 * another that waits, are skipped and counted.
 */
public final class V4l2Camera implements Camera, Turn.BySensor {
  private static final int BUFFERS = 4;

  /** The longest that a close waits for a read to notice. */
  private static final int POLL_MILLIS = 50;

  private final VideoDevice device;
  private final CaptureMode mode;
  private final FrameConverter converter;
  private final int timeoutMillis;
  private final List<MemorySegment> mapped = new ArrayList<>();
  private final MemorySegment buffer = Request.DQBUF.allocate();
  private final MemorySegment newer = Request.DQBUF.allocate();
  private final Turn turned;
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AtomicLong lost = new AtomicLong();
  private long lastTimestamp = Long.MIN_VALUE;
  private int nextSequence;

  private V4l2Camera(VideoDevice device, CaptureMode mode, int timeoutMillis, Turn turned) {
    this.turned = turned;
    this.device = device;
    this.mode = mode;
    this.converter = new FrameConverter(mode);
    this.timeoutMillis = timeoutMillis;
  }

  /** Opens the camera at {@code path} in its mode nearest to the settings. */
  public static Camera open(String path, CameraSettings settings, PixelFormat pixels)
      throws IOException {
    return open(path, settings, pixels, Turn.NONE);
  }

  /** As above; the sensor does what it can of the turn that is {@code wanted}. */
  public static Camera open(String path, CameraSettings settings, PixelFormat pixels, Turn wanted)
      throws IOException {
    if (ValueLayout.ADDRESS.byteSize() != Long.BYTES
        || !System.getProperty("os.name").equals("Linux")) {
      throw new InputException("a v4l2: camera needs 64-bit Linux; choose another camera.source");
    }
    return open(path, settings, pixels, wanted, new Libc());
  }

  static Camera open(
      String path, CameraSettings settings, PixelFormat pixels, Turn wanted, Libc libc)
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
      // The controls outlast the process that set them, so those not wanted are turned off.
      Turn flips = wanted.swapsSides() ? Turn.NONE : wanted;
      Turn turned =
          Turn.flips(
              device.setSwitch(Videodev.CID_HFLIP, flips.reversesColumns()),
              device.setSwitch(Videodev.CID_VFLIP, flips.reversesRows()));
      V4l2Camera camera = new V4l2Camera(device, mode, settings.timeoutMs(), turned);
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
    newer.copyFrom(buffer);
    MemorySegment type = Request.STREAMON.allocate();
    type.set(ValueLayout.JAVA_INT, 0, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    device.call(Request.STREAMON, type);
  }

  @Override
  public VideoFormat format() {
    return mode.format();
  }

  @Override
  public Turn turned() {
    return turned;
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
        boolean fresh = skipToNewest();
        countLostBefore();
        damage = fresh ? take(frame) : damage;
        device.call(Request.QBUF, buffer);
        if (fresh && damage == null) {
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

  /**
   * Swaps the dequeued buffer for the newest that waits, so that a slow reader adds no delay.
   *
   * @return false if that one may be old too, because the driver had run out of buffers
   */
  private boolean skipToNewest() throws IOException {
    int waiting = 1;
    while (waiting < mapped.size() && device.attempt(Request.DQBUF, newer) == 0) {
      countLostBefore();
      lost.incrementAndGet();
      device.call(Request.QBUF, buffer);
      buffer.copyFrom(newer);
      waiting++;
    }
    return waiting < Math.max(2, mapped.size() - 1);
  }

  private void countLostBefore() {
    int sequence = Field.SEQUENCE.get(buffer);
    lost.addAndGet(Math.max(0, sequence - nextSequence));
    nextSequence = sequence + 1;
  }

  /** Fills the frame from the dequeued buffer; returns what is wrong with it, or null. */
  private @Nullable String take(Frame frame) {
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
