package dev.saccade.hal.playback;

import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The camera of a {@link Playback}. */
final class PlayedCamera implements Camera {
  /** How many frames wait for a late reader, as they would in a camera driver's buffers. */
  private static final int BUFFERED_FRAMES = 4;

  private final Footage footage;
  private final Footage.Reel reel;
  private final Playhead playhead;
  private final List<SensorFault> faults;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicLong framesLost = new AtomicLong();
  private boolean reading;

  PlayedCamera(Footage footage, Playhead playhead, List<SensorFault> faults) throws IOException {
    this.footage = footage;
    this.reel = footage.openReel();
    this.playhead = playhead;
    this.faults = faults;
  }

  @Override
  public VideoFormat format() {
    return reel.format();
  }

  @Override
  public boolean read(Frame frame) throws IOException {
    try {
      if (isClosed() || !readPastStalls(frame)) {
        return false;
      }
    } catch (IOException e) {
      if (isClosed()) {
        return false;
      }
      throw e;
    }
    long time = frame.timestamp();
    if (playhead.paced() && !waitUntil(time + frame.readoutNanos() / 2)) {
      return false;
    }
    playhead.delivered(time, frame.readoutNanos());
    frame.stamp(time + playhead.shift(), frame.readoutNanos());
    return true;
  }

  private boolean readPastStalls(Frame frame) throws IOException {
    long notBefore = earliestWanted();
    reading = true;
    while (reel.read(frame, notBefore)) {
      if (!playhead.started()) {
        playhead.start(frame.timestamp());
      }
      notBefore = endOfStall(frame.timestamp());
      if (notBefore == frame.timestamp()) {
        return true;
      }
    }
    return false;
  }

  private long earliestWanted() {
    if (!playhead.started()) {
      return Long.MIN_VALUE;
    }
    long next = playhead.lastFrame() + 1;
    if (!reading) {
      // A camera that is opened again has missed what passed meanwhile.
      return Math.max(next, playhead.now());
    }
    long period = format().frameNanos();
    long oldestKept = playhead.now() - BUFFERED_FRAMES * period;
    if (footage.dropsLateFrames() && oldestKept > next) {
      framesLost.addAndGet((oldestKept - next) / period);
      return oldestKept;
    }
    return next;
  }

  /** The time itself when the camera is not stalled then. */
  private long endOfStall(long time) {
    for (int i = 0; i < faults.size(); i++) {
      SensorFault fault = faults.get(i);
      if (fault.strikes(SensorFault.Kind.CAMERA_STALL, time - playhead.firstFrame())) {
        return playhead.firstFrame() + fault.end();
      }
    }
    return time;
  }

  /** False if the camera was closed first. */
  private boolean waitUntil(long time) throws InterruptedIOException {
    try {
      return !closed.await(time - playhead.now(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a frame");
    }
  }

  private boolean isClosed() {
    return closed.getCount() == 0;
  }

  @Override
  public long framesLost() {
    return framesLost.get();
  }

  @Override
  public OptionalDouble focalLengthPx() {
    return footage.knownFocalLengthPx();
  }

  @Override
  public void close() throws IOException {
    closed.countDown();
    reel.close();
  }
}
