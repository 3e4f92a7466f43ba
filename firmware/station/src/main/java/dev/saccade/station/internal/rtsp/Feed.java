package dev.saccade.station.internal.rtsp;

import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.FrameQueue;
import dev.saccade.station.internal.PlayClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * One camera's video while any client wants it. All but {@link #onUnit} runs on the server's
 * thread.
 */
final class Feed implements VideoListener {
  // A camera grants a key frame each second, so one that it has just refused is still held here.
  private static final long RECENT_NANOS = Duration.ofMillis(1200).toNanos();
  private static final int MAX_RECENT_BYTES = 1 << 20;
  private static final int MAX_FRAMES = 512;
  private static final int MAX_QUEUED_BYTES = 8 << 20;
  private static final long FIRST_RETRY_NANOS = Duration.ofMillis(400).toNanos();
  private static final long LAST_RETRY_NANOS = Duration.ofSeconds(4).toNanos();

  private final String cameraId;
  private final VideoSource source;
  private final Executor thread;
  private final FrameQueue<VideoUnit> arrivals = new FrameQueue<>(MAX_FRAMES, MAX_QUEUED_BYTES);
  private final PlayClock clock = new PlayClock();
  private final Set<RtpStream> streams = new LinkedHashSet<>();
  private final List<RtpFrame> sinceKey = new ArrayList<>();
  private int sinceKeyBytes;
  private String parameters = "";
  private long askedNanos;
  private long retryNanos;

  Feed(String cameraId, VideoSource source, Executor thread) {
    this.cameraId = cameraId;
    this.source = source;
    this.thread = thread;
    this.askedNanos = System.nanoTime();
  }

  String cameraId() {
    return cameraId;
  }

  /** True once a key frame has told the format. */
  boolean isDescribed() {
    return !parameters.isEmpty();
  }

  String sdp() {
    return Sdp.of(cameraId, parameters);
  }

  /** Starts the stream on a key frame that has just passed, or else on the next. */
  void add(RtpStream stream, long now) {
    if (streams.add(stream)
        && !sinceKey.isEmpty()
        && now - sinceKey.getFirst().arrivalNanos() < RECENT_NANOS) {
      sinceKey.forEach(frame -> stream.send(frame, now));
    }
    doWork(now);
  }

  void remove(RtpStream stream) {
    streams.remove(stream);
  }

  /** Asks for a key frame if one is needed; ever less often, since it may only be slow. */
  void doWork(long now) {
    boolean wanted =
        arrivals.awaitsKeyFrame() || streams.stream().anyMatch(stream -> stream.wantsKeyFrame(now));
    if (wanted && now - askedNanos >= retryNanos) {
      askedNanos = now;
      retryNanos = Math.clamp(retryNanos * 2, FIRST_RETRY_NANOS, LAST_RETRY_NANOS);
      source.requestKeyFrame(cameraId);
    }
  }

  @Override
  public void onUnit(VideoUnit unit) {
    try {
      if (arrivals.offer(unit, unit.info().isKey(), unit.data().length)) {
        thread.execute(this::passOn);
      }
    } catch (RejectedExecutionException _) {
      // The server has stopped.
    }
  }

  private void passOn() {
    try {
      VideoUnit unit = Objects.requireNonNull(arrivals.poll(Duration.ZERO));
      long now = System.nanoTime();
      RtpFrame frame = RtpFrame.of(unit, clock.ticks(unit, now), now);
      remember(frame);
      // A write that fails ends its stream at once.
      List.copyOf(streams).forEach(stream -> stream.send(frame, now));
      if (frame.key()) {
        retryNanos = 0;
        parameters = Sdp.parameters(unit.data()).orElse(parameters);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void remember(RtpFrame frame) {
    boolean continues =
        !frame.key()
            && !sinceKey.isEmpty()
            && frame.arrivalNanos() - sinceKey.getFirst().arrivalNanos() < RECENT_NANOS
            && sinceKey.size() < MAX_FRAMES
            && sinceKeyBytes + frame.bytes() <= MAX_RECENT_BYTES;
    if (!continues) {
      sinceKey.clear();
      sinceKeyBytes = 0;
    }
    if (continues || frame.key()) {
      sinceKey.add(frame);
      sinceKeyBytes += frame.bytes();
    }
  }
}
