package dev.saccade.runtime;

import dev.saccade.hal.Frame;
import dev.saccade.runtime.supervision.Stage;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Copies the next frame when asked, and makes its JPEG in a stage of its own, behind the video. */
final class Snapshots {
  /** How long a step waits for a frame. */
  static final long PAUSE_MILLIS = 1000;

  private final BlockingQueue<Frame> taken = new ArrayBlockingQueue<>(1);
  private volatile boolean wanted;

  /** From any thread. Requests that come faster than JPEGs are made share one. */
  void request() {
    wanted = true;
  }

  boolean isWanted() {
    return wanted;
  }

  /** From the encoder's thread, with each frame as it is coded. */
  void offer(Frame frame) {
    if (wanted && taken.isEmpty()) {
      wanted = false;
      Frame copy = new Frame(frame.format());
      System.arraycopy(frame.data(), 0, copy.data(), 0, copy.data().length);
      taken.offer(copy);
    }
  }

  Stage.Step doWork(int maxBytes, Consumer<byte[]> sink) throws IOException, InterruptedException {
    Frame frame = taken.poll(PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    if (frame == null) {
      return Stage.Step.IDLE;
    }
    sink.accept(Jpeg.of(frame, maxBytes));
    return Stage.Step.WORKED;
  }
}
