package dev.saccade.station.internal.rtsp;

import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.FrameQueue;
import dev.saccade.station.internal.PlayClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * One camera's video while any client wants it. All but {@link #onUnit} runs on the server's
 * thread.
 */
final class Feed implements VideoListener {
  // Older frames, sent at once, look like a drifting clock, and GStreamer then muddles B-frames'
  // times.
  private static final long FRESH_NANOS = Duration.ofMillis(150).toNanos();
  private static final long NEWCOMER_WAITS_NANOS = Duration.ofMillis(600).toNanos();
  // A camera grants a key frame each second, so if it refuses one, the last is still held here.
  private static final long RECENT_NANOS = Duration.ofSeconds(2).toNanos();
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
  private final Map<RtpStream, Long> joinedNanos = new LinkedHashMap<>();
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

  void add(RtpStream stream, long now) {
    joinedNanos.putIfAbsent(stream, now);
    doWork(now);
  }

  void remove(RtpStream stream) {
    joinedNanos.remove(stream);
  }

  void doWork(long now) {
    streams().forEach(stream -> startIfDue(stream, now));
    askIfWanted(now);
  }

  // A copy, since a write that fails ends its stream at once.
  private List<RtpStream> streams() {
    return List.copyOf(joinedNanos.keySet());
  }

  /**
   * A newcomer takes a key frame that has only just passed, or an older one if no new one comes.
   */
  private void startIfDue(RtpStream stream, long now) {
    boolean waited = now - joinedNanos.getOrDefault(stream, now) >= NEWCOMER_WAITS_NANOS;
    if (!stream.hasStarted()
        && !sinceKey.isEmpty()
        && now - sinceKey.getFirst().arrivalNanos() < (waited ? RECENT_NANOS : FRESH_NANOS)) {
      sinceKey.forEach(frame -> stream.send(frame, now));
    }
  }

  // Ever less often, since the key frame may only be slow.
  private void askIfWanted(long now) {
    boolean wanted =
        arrivals.awaitsKeyFrame()
            || streams().stream().anyMatch(stream -> stream.wantsKeyFrame(now));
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
      streams().forEach(stream -> stream.send(frame, now));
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
