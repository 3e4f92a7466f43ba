package dev.saccade.runtime;

import dev.saccade.hal.VideoFormat;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Takes frames from the queue and codes them, in a new stream whenever their format changes. */
final class EncoderStage implements Stage {
  private static final long PAUSE_NANOS = Duration.ofMillis(50).toNanos();
  private static final Duration LINK_PAUSE = Duration.ofMillis(10);

  private final Hardware hardware;
  private final Junction junction;
  private final Outlet outlet;

  private volatile @Nullable VideoStream stream;
  private volatile boolean aborted;

  EncoderStage(Hardware hardware, Junction junction, Outlet outlet) {
    this.hardware = hardware;
    this.junction = junction;
    this.outlet = outlet;
  }

  @Override
  public Step doWork() throws IOException, InterruptedException {
    FrameQueue frames = junction.frames;
    VideoFormat announced = frames.format();
    if (announced != null) {
      streamFor(announced);
    }
    if (junction.isLossless() && !outlet.isClear()) {
      Thread.sleep(LINK_PAUSE);
      return Step.IDLE;
    }
    FrameQueue.Slot slot = frames.take(PAUSE_NANOS);
    if (slot == null) {
      return frames.isDrained() ? end() : Step.IDLE;
    }
    try {
      VideoStream current = streamFor(slot.frame.format());
      current.feedGyro(slot.gyroPosition);
      if (junction.isLossless() || outlet.admit()) {
        encode(current, slot);
      } else {
        junction.counters.dropped(Drop.LINK, 1);
      }
    } finally {
      frames.release(slot);
    }
    return Step.WORKED;
  }

  private void encode(VideoStream current, FrameQueue.Slot slot) {
    long start = hardware.clock().nanos();
    current.encode(slot);
    long now = hardware.clock().nanos();
    junction.counters.encodeTook(now - start);
    junction.governor.onFrame(now, now - start, current.format().frameNanos());
  }

  private VideoStream streamFor(VideoFormat format) throws IOException {
    VideoStream current = stream;
    return current != null && current.format().equals(format) ? current : reopen(format);
  }

  private VideoStream reopen(VideoFormat format) throws IOException {
    close();
    junction.oldEncoder.release(hardware);
    VideoStream opened = new VideoStream(format, hardware, junction, outlet);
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
      current.abandon();
    }
  }

  @Override
  public void close() {
    VideoStream current = stream;
    stream = null;
    if (current != null) {
      junction.oldEncoder.add();
      current.close();
    }
  }
}
