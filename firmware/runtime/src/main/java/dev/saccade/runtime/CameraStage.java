package dev.saccade.runtime;

import dev.saccade.hal.Camera;
import dev.saccade.hal.VideoFormat;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.time.Duration;

/** Reads frames into the queue. Once it has begun, it waits for nothing but the camera. */
final class CameraStage implements Stage {
  private static final long PAUSE_NANOS = Duration.ofMillis(100).toNanos();

  private final Camera camera;
  private final VideoFormat format;
  private final Junction junction;
  private final boolean lossless;

  private boolean announced;
  private long lostBefore = -1;
  private volatile boolean aborted;

  CameraStage(Camera camera, Junction junction, boolean lossless) {
    this.camera = camera;
    this.junction = junction;
    this.lossless = lossless;
    format = camera.format();
  }

  @Override
  public Step doWork() throws IOException, InterruptedException {
    FrameQueue frames = junction.frames;
    // Not in the constructor: a camera that opens after it was given up must change nothing.
    if (!announced) {
      announced = true;
      junction.focalLengthPx = camera.focalLengthPx();
      frames.setFormat(format);
    }
    if (!junction.awaitBegin(PAUSE_NANOS) || (lossless && !frames.awaitRoom(PAUSE_NANOS))) {
      return Step.IDLE;
    }
    FrameQueue.Slot slot = frames.borrow(format);
    if (!camera.read(slot.frame) || aborted) {
      frames.release(slot);
      return Step.ENDED;
    }
    countLost();
    junction.counters.captured();
    slot.gyroPosition = junction.gyro.drain(format.frameNanos());
    junction.snapshots.offer(slot.frame);
    frames.offer(slot, junction.isEncoderOpen() ? Drop.ENCODER : Drop.RESTART);
    return Step.WORKED;
  }

  /** What the camera lost before the first read was never wanted. */
  private void countLost() {
    long lost = camera.framesLost();
    if (lostBefore >= 0) {
      junction.counters.dropped(Drop.CAMERA, lost - lostBefore);
    }
    lostBefore = lost;
  }

  @Override
  public void abort() throws IOException {
    aborted = true;
    camera.close();
  }

  @Override
  public void close() throws IOException {
    junction.oldCamera.add();
    camera.close();
  }
}
