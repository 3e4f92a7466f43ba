package dev.saccade.station.view;

import dev.saccade.link.Connection;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Shares one subscription among those who watch a camera, and holds none while nobody does. */
final class VideoFeeds {
  private final Connection connection;
  private final Map<String, Feed> feeds = new HashMap<>();

  private record Feed(Audience audience, VideoReceiver receiver) {}

  VideoFeeds(Connection connection) {
    this.connection = connection;
  }

  /** Sends a camera's video as one MP4, for as long as it can be one. */
  void send(String cameraId, OutputStream out) throws IOException, InterruptedException {
    Watcher watcher = new Watcher();
    Feed feed = join(cameraId, watcher);
    try {
      watcher.sendTo(out, feed.receiver()::requestKeyFrame);
    } finally {
      leave(cameraId, feed, watcher);
    }
  }

  private synchronized Feed join(String cameraId, Watcher watcher) {
    Feed feed = feeds.get(cameraId);
    if (feed == null) {
      Audience audience = new Audience();
      audience.watchers.add(watcher);
      feed = new Feed(audience, VideoReceiver.open(connection, cameraId, audience));
      feeds.put(cameraId, feed);
    } else {
      feed.audience().watchers.add(watcher);
      feed.receiver().requestKeyFrame();
    }
    return feed;
  }

  private synchronized void leave(String cameraId, Feed feed, Watcher watcher) {
    feed.audience().watchers.remove(watcher);
    if (feed.audience().watchers.isEmpty()) {
      feeds.remove(cameraId);
      feed.receiver().close();
    }
  }

  /** Converts each frame once, on the connection's thread, and never waits. */
  private static final class Audience implements VideoListener {
    private final List<Watcher> watchers = new CopyOnWriteArrayList<>();
    private @Nullable Track track;

    @Override
    public void onUnit(VideoUnit unit) {
      FrameInfo info = unit.info();
      boolean key = info.isKey();
      if (key) {
        track = Track.of(unit.data());
      }
      if (track != null) {
        Sample sample = Sample.of(info.captureNanos(), key, unit.data());
        Watcher.Frame frame = new Watcher.Frame(track, sample, info.reordered());
        watchers.forEach(watcher -> watcher.offer(frame));
      }
    }
  }
}
