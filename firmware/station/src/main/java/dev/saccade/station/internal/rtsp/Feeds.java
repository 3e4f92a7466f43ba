package dev.saccade.station.internal.rtsp;

import dev.saccade.config.DeviceSettings;
import dev.saccade.link.Subscription;
import io.netty.handler.codec.rtsp.RtspResponseStatuses;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Watches each camera once, from its first client until its last. For the server's thread only. */
final class Feeds {
  private static final class Watched {
    final Feed feed;
    final Subscription subscription;
    int clients;

    Watched(Feed feed, Subscription subscription) {
      this.feed = feed;
      this.subscription = subscription;
    }
  }

  private final VideoSource source;
  private final Executor thread;
  private final Map<String, Watched> byCamera = new HashMap<>();

  Feeds(VideoSource source, Executor thread) {
    this.source = source;
    this.thread = thread;
  }

  /** Each feed that this returns must be given to {@link #leave} once. */
  Feed join(String cameraId) throws Refusal {
    if (!DeviceSettings.isValidId(cameraId) || !source.knows(cameraId)) {
      throw new Refusal(RtspResponseStatuses.NOT_FOUND);
    }
    Watched watched = byCamera.computeIfAbsent(cameraId, this::watch);
    watched.clients++;
    watched.feed.doWork(System.nanoTime());
    return watched.feed;
  }

  private Watched watch(String cameraId) {
    Feed feed = new Feed(cameraId, source, thread);
    return new Watched(feed, source.watch(cameraId, feed));
  }

  void leave(Feed feed) {
    Watched watched = Objects.requireNonNull(byCamera.get(feed.cameraId()));
    if (--watched.clients == 0) {
      byCamera.remove(feed.cameraId());
      watched.subscription.close();
    }
  }

  void doWork(long now) {
    byCamera.values().forEach(watched -> watched.feed.doWork(now));
  }
}
