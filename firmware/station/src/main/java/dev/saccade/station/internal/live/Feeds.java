package dev.saccade.station.internal.live;

import dev.saccade.link.Connection;
import dev.saccade.link.Loss;
import dev.saccade.link.Subscription;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Shares one subscription for each camera among the recorder, the pages and RTSP, and holds none
 * while nobody wants its video. Any thread may call, and none waits.
 */
public final class Feeds {
  /** Those who ask within this time of one another get the same key frame. */
  private static final long SHARED_REQUEST_NANOS = Duration.ofMillis(250).toNanos();

  private final Connection connection;
  private final Map<String, Feed> feeds = new HashMap<>();

  private record Feed(Audience audience, VideoReceiver receiver) {}

  public Feeds(Connection connection) {
    this.connection = connection;
  }

  /**
   * Asks for a key frame too. Frames that precede it may come first. The listener must not wait.
   */
  public synchronized Subscription watch(String cameraId, VideoListener listener) {
    Feed feed = feeds.get(cameraId);
    if (feed == null) {
      Audience audience = new Audience();
      audience.listeners.add(listener);
      feeds.put(cameraId, new Feed(audience, VideoReceiver.open(connection, cameraId, audience)));
    } else {
      feed.audience().listeners.add(listener);
      requestKeyFrame(cameraId);
    }
    return () -> leave(cameraId, listener);
  }

  private synchronized void leave(String cameraId, VideoListener listener) {
    Feed feed = feeds.get(cameraId);
    if (feed != null
        && feed.audience().listeners.remove(listener)
        && feed.audience().listeners.isEmpty()) {
      feeds.remove(cameraId);
      feed.receiver().close();
    }
  }

  public synchronized void requestKeyFrame(String cameraId) {
    Feed feed = feeds.get(cameraId);
    if (feed != null && feed.audience().mayAsk()) {
      feed.receiver().requestKeyFrame();
    }
  }

  /** The frames that a watched camera has lost, those of a loss that still lasts included. */
  public synchronized long lostFrames(String cameraId) {
    Feed feed = feeds.get(cameraId);
    return feed == null ? 0 : feed.receiver().stats().lostFrames();
  }

  private static final class Audience implements VideoListener {
    private final List<VideoListener> listeners = new CopyOnWriteArrayList<>();
    private volatile long askedAt = System.nanoTime();
    private volatile boolean keyFrameIsDue = true;

    boolean mayAsk() {
      long now = System.nanoTime();
      if (keyFrameIsDue && now - askedAt < SHARED_REQUEST_NANOS) {
        return false;
      }
      askedAt = now;
      keyFrameIsDue = true;
      return true;
    }

    @Override
    public void onUnit(VideoUnit unit) {
      if (unit.info().isKey()) {
        keyFrameIsDue = false;
      }
      listeners.forEach(listener -> listener.onUnit(unit));
    }

    @Override
    public void onLoss(Loss loss) {
      listeners.forEach(listener -> listener.onLoss(loss));
    }
  }
}
