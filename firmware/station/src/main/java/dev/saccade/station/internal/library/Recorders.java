package dev.saccade.station.internal.library;

import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Connection;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.live.Camera;
import dev.saccade.station.internal.live.Cameras;
import dev.saccade.station.internal.live.Event;
import dev.saccade.station.internal.live.Feeds;
import dev.saccade.station.internal.recording.Recorder;
import dev.saccade.station.internal.recording.Recording;
import dev.saccade.station.internal.recording.Retention;
import dev.saccade.station.receive.Receiver;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.tinylog.Logger;

/**
 * Records every camera on the list into the library, each on a thread of its own, so that one
 * camera's slow file or failure holds up no other: a virtual thread would keep its carrier through
 * a slow write. Any thread may call.
 */
public final class Recorders implements Cameras.Listener, AutoCloseable {
  /** A minute of video at 1 Mbit/s. */
  private static final long QUEUED_BYTES = 8 << 20;

  private static final Duration RETRY = Duration.ofSeconds(5);
  private static final long QUIET_NANOS = Duration.ofSeconds(2).toNanos();

  private final Library library;
  private final RecordingRules rules;
  private final Retention retention;
  private final Connection connection;
  private final Feeds feeds;
  private final Cameras cameras;
  private final Map<String, Post> posts = new ConcurrentHashMap<>();
  private final ExecutorService threads =
      Executors.newThreadPerTaskExecutor(
          Thread.ofPlatform().daemon().name("recorder-", 1).factory());
  private boolean closed;

  public Recorders(
      Library library, RecordingRules rules, Connection connection, Feeds feeds, Cameras cameras) {
    this.library = library;
    this.rules = rules;
    this.connection = connection;
    this.feeds = feeds;
    this.cameras = cameras;
    retention = new Retention(library, rules.keep(), true);
  }

  public Library library() {
    return library;
  }

  public Retention retention() {
    return retention;
  }

  @Override
  public synchronized void onStatus(String id, String status) {
    if (!closed && !posts.containsKey(id)) {
      Post post = new Post(id);
      posts.put(id, post);
      threads.execute(post::run);
    }
    Post post = posts.get(id);
    if (post != null) {
      post.recorder.noteStatus(status);
    }
  }

  @Override
  public void onEvent(String id, Event event) {
    Post post = posts.get(id);
    if (post != null) {
      post.events.add(event);
    }
  }

  @Override
  public synchronized void onRemoved(String id) {
    Post post = posts.remove(id);
    if (post != null) {
      post.stop.countDown();
    }
  }

  /** What has been recorded of each camera since the start. */
  public SortedMap<String, Receiver.Summary> summaries() {
    SortedMap<String, Receiver.Summary> summaries = new TreeMap<>();
    posts.forEach((id, post) -> summaries.put(id, post.recorder.summary()));
    return summaries;
  }

  /** Finishes every file. No thread is interrupted, since that would close its file half done. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      posts.values().forEach(post -> post.stop.countDown());
    }
    threads.close();
  }

  /** One camera's recorder, which starts again after any failure. */
  private final class Post {
    private final String id;
    private final EventLog events;
    private final Recorder recorder;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final RateLimit warnings = RateLimit.forLog();
    private long frameAt;
    private long failedAt;
    private boolean failed;
    private boolean announced;

    Post(String id) {
      this.id = id;
      events = new EventLog(library, retention, id);
      recorder = new Recorder(new Recorder.Job(id, true, Long.MAX_VALUE, QUEUED_BYTES, this::seen));
    }

    void run() {
      try {
        do {
          record();
        } while (!stop.await(RETRY.toNanos(), TimeUnit.NANOSECONDS));
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
      }
    }

    private void record() throws InterruptedException {
      try (Recording recording = new Recording(library.namesOf(id), rules, retention)) {
        recorder.run(connection, feeds, recording, this::betweenFrames);
        events.endMotion();
        events.flush();
      } catch (IOException | RuntimeException e) {
        failed = true;
        failedAt = System.nanoTime();
        show("Not recorded: " + Messages.reason(e));
        if (warnings.allow()) {
          Logger.warn(
              "Cannot record {} in {}: {}; check the disk, and the station tries again",
              id,
              library.folder(),
              Messages.reason(e));
        }
      }
    }

    private void seen(VideoUnit unit) {
      frameAt = System.nanoTime();
      events.frame(unit.info());
      if (unit.info().isKey()) {
        cameras.seen(id);
      }
      if (!announced) {
        announced = true;
        Logger.info("Recording {}", id);
      }
      // A write fails only when a fragment is due, so the first frames after a retry prove nothing.
      if (failed && frameAt - failedAt > 3 * RETRY.toNanos()) {
        failed = false;
        show("");
      }
    }

    /** Returns true when it is time to stop. */
    private boolean betweenFrames() {
      if (System.nanoTime() - frameAt > QUIET_NANOS) {
        events.endMotion();
      }
      events.flush();
      return stop.getCount() == 0;
    }

    private void show(String problem) {
      Camera camera = cameras.find(id);
      if (camera != null) {
        camera.recordingProblem(problem);
      }
    }
  }
}
