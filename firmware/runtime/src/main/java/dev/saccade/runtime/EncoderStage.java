package dev.saccade.runtime;

import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Takes frames from the queue and codes them, in a new stream whenever their feed changes. */
final class EncoderStage implements Stage {
  private static final long PAUSE_NANOS = Duration.ofMillis(50).toNanos();
  private static final Duration LINK_PAUSE = Duration.ofMillis(10);

  private final Hardware hardware;
  private final FrameQueue frames;
  private final GyroFeed gyro;
  private final Controls controls;
  private final VideoStream.Takers takers;
  private final Leftovers leftovers;

  private volatile @Nullable VideoStream stream;
  private volatile boolean aborted;

  EncoderStage(
      Hardware hardware,
      FrameQueue frames,
      GyroFeed gyro,
      Controls controls,
      VideoStream.Takers takers,
      Leftovers leftovers) {
    this.hardware = hardware;
    this.frames = frames;
    this.gyro = gyro;
    this.controls = controls;
    this.takers = takers;
    this.leftovers = leftovers;
  }

  @Override
  public Step doWork() throws IOException, InterruptedException {
    Feed announced = frames.feed();
    if (announced != null) {
      streamFor(announced);
    }
    if (controls.isLossless() && !takers.link().isClear()) {
      Thread.sleep(LINK_PAUSE);
      return Step.IDLE;
    }
    FrameQueue.Slot slot = frames.take(PAUSE_NANOS);
    if (slot == null) {
      return frames.isDrained() ? end() : Step.IDLE;
    }
    try {
      VideoStream current = streamFor(slot.feed);
      // The samples before a frame count whether or not that frame is coded.
      gyro.deliver(slot.gyroPosition, current);
      if (controls.isLossless() || takers.link().admit()) {
        encode(current, slot);
      } else {
        current.holdBack(slot.frame);
      }
    } finally {
      frames.release(slot);
    }
    return Step.WORKED;
  }

  private void encode(VideoStream current, FrameQueue.Slot slot) {
    long start = hardware.clock().nanos();
    current.encode(slot.frame);
    long now = hardware.clock().nanos();
    takers.counters().encodeTook(now - start);
    controls.governor.onFrame(now, now - start, slot.feed.format().frameNanos());
  }

  private VideoStream streamFor(Feed feed) throws IOException {
    VideoStream current = stream;
    return current != null && current.feed().equals(feed) ? current : reopen(feed);
  }

  private VideoStream reopen(Feed feed) throws IOException {
    close();
    leftovers.release(hardware);
    VideoStream opened = new VideoStream(feed, hardware, controls, takers);
    frames.countStreams(1);
    stream = opened;
    if (aborted) {
      throw new InterruptedIOException("it was replaced while it opened");
    }
    return opened;
  }

  private Step end() {
    VideoStream current = stream;
    if (current != null) {
      current.flush();
    }
    return Step.ENDED;
  }

  @Override
  public void abort() {
    aborted = true;
    VideoStream current = stream;
    if (current != null) {
      abandon(current);
    }
  }

  private void abandon(VideoStream current) {
    if (current.abandon()) {
      frames.countStreams(-1);
    }
  }

  @Override
  public void close() {
    VideoStream current = stream;
    stream = null;
    if (current != null) {
      leftovers.add();
      abandon(current);
      current.close();
    }
  }
}
