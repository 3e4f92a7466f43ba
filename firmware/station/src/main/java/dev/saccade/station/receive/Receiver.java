package dev.saccade.station.receive;

import dev.saccade.config.InputException;
import dev.saccade.internal.WriteFailure;
import dev.saccade.link.BacklogReceiver;
import dev.saccade.link.Connection;
import dev.saccade.link.LinkState;
import dev.saccade.link.Loss;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.FrameQueue;
import dev.saccade.station.Statuses;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.tinylog.Logger;

/** Writes one camera's video. One thread calls {@link #run}, once. */
public final class Receiver {
  private static final Duration STEP = Duration.ofMillis(50);
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final long ASK_AGAIN_NANOS = 3 * SECOND;
  private static final int MAX_QUEUED_FRAMES = 4096;
  private static final long MAX_QUEUED_BYTES = 32 << 20;

  /**
   * What a run has done, in frames.
   *
   * @param lost sent by the camera, but not received in a state to be decoded
   * @param dropped received, but left out because the output was too slow
   * @param fromBacklog never received live, and added to the recording from the camera's spool
   */
  public record Summary(long received, long lost, long dropped, long fromBacklog) {
    /** One sentence for a person. */
    public String inWords() {
      return "Received %s frames; lost %s".formatted(received, lost)
          + (dropped > 0 ? "; dropped " + dropped + " because the output was too slow" : "")
          + (fromBacklog > 0 ? "; filled in " + fromBacklog + " from the camera's backlog." : ".");
    }
  }

  private final ReceiverOptions options;
  private final FrameQueue<VideoUnit> queue = new FrameQueue<>(MAX_QUEUED_FRAMES, MAX_QUEUED_BYTES);
  private final BacklogInbox inbox = new BacklogInbox();
  private final AtomicLong received = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final Tally tally = new Tally();
  private volatile String status = "";
  private String reportedProblem = "";
  private Summary reported = new Summary(0, 0, 0, 0);

  public Receiver(ReceiverOptions options) {
    this.options = options;
  }

  /**
   * Receives until {@code stop} is true, all frames have come or a pipe's reader leaves. A broker
   * or camera that is away is waited for.
   *
   * @throws InputException if the output is unusable, or the broker refuses the first connection
   * @throws IOException if writing fails, or no video has come by the end
   */
  public Summary run(BooleanSupplier stop) throws IOException, InterruptedException {
    try (Output output = Output.open(options.output(), options.rules());
        Connection connection = Connection.open(options.mqtt(), Connection.uniqueId("receive"))) {
      try {
        receive(connection, output, stop);
      } catch (IOException e) {
        throw new WriteFailure(options.output(), e);
      }
      if (received.get() + tally.onlyFromBacklog() == 0) {
        throw new IOException("no video came: " + whyNoVideo(connection.state()));
      }
    }
    return summary();
  }

  /** The counts so far. Any thread may ask. */
  public Summary summary() {
    return new Summary(received.get(), lost.get(), dropped.get(), tally.onlyFromBacklog());
  }

  private void receive(Connection connection, Output output, BooleanSupplier stop)
      throws IOException, InterruptedException {
    String device = options.device();
    connection.subscribe(Topics.of(device).status(), message -> noteStatus(message.text()));
    boolean takesBacklog = options.backlog() && output instanceof Recording;
    try (VideoReceiver video = VideoReceiver.open(connection, device, new Listener());
        BacklogReceiver _ = takesBacklog ? BacklogReceiver.open(connection, device, inbox) : null) {
      try {
        pump(connection, video, output, stop);
        lost.accumulateAndGet(
            video.stats().lostFrames(), Math::max); // A loss that has not ended yet.
      } finally {
        inbox.close();
      }
    }
    while (wantsMore(output) && writeNext(output, Duration.ZERO)) {
      // What has arrived is kept.
    }
  }

  private void pump(Connection connection, VideoReceiver video, Output output, BooleanSupplier stop)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    long reportedAt = 0;
    long askedAt = -ASK_AGAIN_NANOS;
    while (!stop.getAsBoolean() && wantsMore(output)) {
      long now = System.nanoTime() - start;
      failIfRefused(connection.state());
      output.doWork(now);
      boolean idle = !writeNext(output, STEP);
      if (output instanceof Recording recording) {
        tally.filed(inbox.fileInto(recording));
      }
      // Only while frames come, and after an overflow only once the output has caught up.
      boolean wantsKey =
          idle ? dropped.get() > 0 && queue.awaitsKeyFrame() : output.wantsKeyFrame();
      if (wantsKey && now - askedAt >= ASK_AGAIN_NANOS) {
        askedAt = now;
        video.requestKeyFrame();
      }
      if (now - reportedAt >= SECOND) {
        reportedAt = now;
        reportLosses();
        reportLink(connection.state());
      }
    }
  }

  private boolean wantsMore(Output output) {
    return !output.abandoned() && received.get() < options.frames().orElse(Long.MAX_VALUE);
  }

  private boolean writeNext(Output output, Duration timeout)
      throws IOException, InterruptedException {
    VideoUnit unit = queue.poll(timeout);
    if (unit != null) {
      output.write(unit);
      received.incrementAndGet();
    }
    return unit != null;
  }

  // A broker that has once let us in may only be in the midst of a change.
  private static void failIfRefused(LinkState state) {
    if (state.refused() && state.connects() == 0) {
      throw new InputException(state.problem());
    }
  }

  private void reportLosses() {
    Summary now = summary();
    if (now.lost() > reported.lost()) {
      Logger.warn(
          "Lost {} frames on the way; video resumes at a key frame", now.lost() - reported.lost());
    }
    if (now.dropped() > reported.dropped()) {
      Logger.warn("Dropped {} frames: the output is too slow", now.dropped() - reported.dropped());
    }
    reported = now;
  }

  private void reportLink(LinkState link) {
    if (link.problem().equals(reportedProblem)) {
      return;
    }
    reportedProblem = link.problem();
    if (link.connected()) {
      Logger.info("Connected to the broker");
    } else {
      Logger.warn("Waiting for the broker: {}", link.problem());
    }
  }

  private void noteStatus(String word) {
    if (Statuses.isKnown(word) && !word.equals(status)) {
      status = word;
      Logger.info("Camera {} is {}", options.device(), word);
    }
  }

  private String whyNoVideo(LinkState link) {
    if (!link.connected()) {
      return link.problem();
    }
    return switch (status) {
      case "" -> "the broker knows no camera " + options.device() + "; check --device";
      case "online" -> options.device() + " is online but sent no key frame; see its log";
      default -> options.device() + " is " + status + "; start it, or wait longer";
    };
  }

  /** Runs on the connection's thread. */
  private final class Listener implements VideoListener {
    @Override
    public void onUnit(VideoUnit unit) {
      if (queue.offer(unit, unit.info().isKey(), unit.data().length)) {
        tally.cameLive(unit);
      } else {
        dropped.incrementAndGet();
      }
    }

    @Override
    public void onLoss(Loss loss) {
      lost.addAndGet(loss.frames());
    }
  }
}
