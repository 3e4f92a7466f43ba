package dev.saccade.station.internal.recording;

import dev.saccade.link.BacklogReceiver;
import dev.saccade.link.Connection;
import dev.saccade.link.Loss;
import dev.saccade.link.Subscription;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.FrameQueue;
import dev.saccade.station.internal.live.Feeds;
import dev.saccade.station.receive.Receiver.Summary;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Carries one camera's live video and backlog to an output, and counts them. One thread at a time
 * calls {@link #run}; any may call the rest.
 */
public final class Recorder {
  private static final Duration STEP = Duration.ofMillis(150);
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final long ASK_AGAIN_NANOS = 3 * SECOND;
  private static final int MAX_QUEUED_FRAMES = 4096;

  /**
   * What to take.
   *
   * @param backlog whether an MP4 recording takes what the camera has spooled
   * @param frames the number of live frames after which to stop
   * @param queuedBytes how far the output may fall behind before frames are dropped
   * @param seen hears of each frame that the output has taken, live or from the backlog
   */
  public record Job(
      String camera, boolean backlog, long frames, long queuedBytes, Consumer<VideoUnit> seen) {}

  private final Job job;
  private final AtomicLong received = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final Tally tally = new Tally();
  private volatile boolean cameraStopped;
  private Summary reported = new Summary(0, 0, 0, 0);

  public Recorder(Job job) {
    this.job = job;
  }

  public Summary summary() {
    return new Summary(received.get(), lost.get(), dropped.get(), tally.onlyFromBacklog());
  }

  /** A camera that has stopped comes back with a new stream, so its file can be finished now. */
  public void noteStatus(String status) {
    cameraStopped = status.equals("stopped");
  }

  /** Runs until {@code stop} is true, all frames have come or a pipe's reader leaves. */
  public void run(Connection connection, Feeds feeds, Output output, BooleanSupplier stop)
      throws IOException, InterruptedException {
    Run run = new Run(output);
    boolean takesBacklog = job.backlog() && output instanceof Recording;
    try (Subscription _ = feeds.watch(job.camera(), run);
        BacklogReceiver backlog =
            takesBacklog ? BacklogReceiver.open(connection, job.camera(), run.inbox) : null) {
      try {
        run.pump(feeds, backlog, stop);
        // A loss that has not ended yet.
        lost.accumulateAndGet(feeds.lostFrames(job.camera()), Math::max);
      } finally {
        run.inbox.close();
      }
    }
    while (run.wantsMore() && run.writeNext(Duration.ZERO) != null) {
      // What has arrived is kept.
    }
  }

  private void reportLosses() {
    Summary now = summary();
    if (now.lost() > reported.lost()) {
      Logger.warn(
          "Lost {} frames on the way from {}; video resumes at a key frame",
          now.lost() - reported.lost(),
          job.camera());
    }
    if (now.dropped() > reported.dropped()) {
      Logger.warn(
          "Dropped {} frames of {}: the output is too slow",
          now.dropped() - reported.dropped(),
          job.camera());
    }
    reported = now;
  }

  /** The listener's methods run on the connection's thread. */
  private final class Run implements VideoListener {
    private final Output output;
    private final FrameQueue<VideoUnit> queue =
        new FrameQueue<>(MAX_QUEUED_FRAMES, job.queuedBytes());
    private final BacklogInbox inbox = new BacklogInbox();
    private volatile boolean joined;

    Run(Output output) {
      this.output = output;
    }

    @Override
    public void onUnit(VideoUnit unit) {
      if (queue.offer(unit, unit.info().isKey(), unit.data().length)) {
        joined = true;
        tally.cameLive(unit);
      } else if (joined) {
        dropped.incrementAndGet();
      }
    }

    @Override
    public void onLoss(Loss loss) {
      lost.addAndGet(loss.frames());
    }

    void pump(Feeds feeds, @Nullable BacklogReceiver backlog, BooleanSupplier stop)
        throws IOException, InterruptedException {
      long start = System.nanoTime();
      long workedAt = -SECOND;
      long reportedAt = 0;
      long frameAt = 0;
      long askedAt = -ASK_AGAIN_NANOS;
      while (!stop.getAsBoolean() && wantsMore()) {
        long now = System.nanoTime() - start;
        if (now - workedAt >= STEP.toNanos()) {
          workedAt = now;
          output.doWork(now);
        }
        // Read first: the last frames and the status may both come while this thread rests.
        boolean stopped = cameraStopped;
        VideoUnit unit = output instanceof Recording ? writeNextOrRest() : writeNext(STEP);
        if (unit != null) {
          frameAt = now;
          if (backlog != null) {
            backlog.recorded(unit);
          }
        } else if (stopped && now - frameAt >= SECOND) {
          output.streamEnded();
        }
        fileBacklog();
        // Only while frames come, and after an overflow only once the output has caught up.
        boolean wantsKey = unit == null ? joined && queue.awaitsKeyFrame() : output.wantsKeyFrame();
        if (wantsKey && now - askedAt >= ASK_AGAIN_NANOS) {
          askedAt = now;
          feeds.requestKeyFrame(job.camera());
        }
        if (now - reportedAt >= SECOND) {
          reportedAt = now;
          reportLosses();
        }
      }
    }

    // A file does not mind the delay, and waking for every frame costs more than writing it.
    private @Nullable VideoUnit writeNextOrRest() throws IOException, InterruptedException {
      VideoUnit unit = writeNext(Duration.ZERO);
      if (unit == null) {
        Thread.sleep(STEP);
      }
      return unit;
    }

    private void fileBacklog() throws IOException {
      if (output instanceof Recording recording) {
        var added = inbox.fileInto(recording);
        tally.filed(added);
        added.forEach(job.seen());
      }
    }

    boolean wantsMore() {
      return !output.abandoned() && received.get() < job.frames();
    }

    @Nullable VideoUnit writeNext(Duration timeout) throws IOException, InterruptedException {
      VideoUnit unit = queue.poll(timeout);
      if (unit != null) {
        output.write(unit);
        job.seen().accept(unit);
        received.incrementAndGet();
      }
      return unit;
    }
  }
}
