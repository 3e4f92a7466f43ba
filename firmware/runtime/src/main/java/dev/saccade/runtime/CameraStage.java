package dev.saccade.runtime;

import dev.saccade.hal.Camera;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.time.Duration;

/** Reads frames into the queue. Once it has begun, it waits for nothing but the camera. */
final class CameraStage implements Stage {
  private static final long PAUSE_NANOS = Duration.ofMillis(100).toNanos();

  private final Camera camera;
  private final Feed feed;
  private final FrameQueue frames;
  private final GyroFeed gyro;
  private final Counters counters;
  private final Leftovers leftovers;
  private final boolean lossless;

  private boolean announced;
  private long lostBefore = -1;
  private volatile boolean aborted;

  CameraStage(
      Camera camera,
      FrameQueue frames,
      GyroFeed gyro,
      Counters counters,
      Leftovers leftovers,
      boolean lossless) {
    this.camera = camera;
    this.frames = frames;
    this.gyro = gyro;
    this.counters = counters;
    this.leftovers = leftovers;
    this.lossless = lossless;
    feed = Feed.of(camera);
  }

  @Override
  public Step doWork() throws IOException, InterruptedException {
    // Not in the constructor: a camera that opens after it was given up must change nothing.
    if (!announced) {
      announced = true;
      frames.setFeed(feed);
    }
    if (!frames.awaitBegin(PAUSE_NANOS) || (lossless && !frames.awaitRoom(PAUSE_NANOS))) {
      return Step.IDLE;
    }
    FrameQueue.Slot slot = frames.borrow(feed);
    if (!camera.read(slot.frame) || aborted) {
      frames.release(slot);
      return Step.ENDED;
    }
    countLost();
    counters.captured();
    slot.gyroPosition = gyro.drain(feed.format().frameNanos());
    frames.offer(slot);
    return Step.WORKED;
  }

  /** What the camera lost before the first read was never wanted. */
  private void countLost() {
    long lost = camera.framesLost();
    if (lostBefore >= 0) {
      counters.dropped(Drop.CAMERA, lost - lostBefore);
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
    leftovers.add();
    camera.close();
  }
}
