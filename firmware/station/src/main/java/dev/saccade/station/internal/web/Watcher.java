package dev.saccade.station.internal.web;

import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.FrameQueue;
import dev.saccade.station.mp4.LiveMuxer;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;

/** One viewer's video. When it falls behind, it alone skips to the next key frame. */
final class Watcher implements VideoListener {
  private static final int MAX_QUEUED_FRAMES = 60;
  private static final int MAX_QUEUED_BYTES = 4 << 20;
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final int PATIENCE_SECONDS = 10;
  private static final int NEWCOMER_ASKS_AGAIN_AT = 1;

  /** Key frames cost everyone bits, so a slow viewer first waits for one to come by itself. */
  private static final int SLOW_VIEWER_ASKS_AT = 5;

  private final FrameQueue<VideoUnit> queue = new FrameQueue<>(MAX_QUEUED_FRAMES, MAX_QUEUED_BYTES);
  private final Runnable onKeyFrame;

  Watcher(Runnable onKeyFrame) {
    this.onKeyFrame = onKeyFrame;
  }

  @Override
  public void onUnit(VideoUnit unit) {
    queue.offer(unit, unit.info().isKey(), unit.data().length);
  }

  /** Returns when the picture's format changes or no frame comes: the page then asks afresh. */
  void sendTo(OutputStream out, Runnable askForKeyFrame) throws IOException, InterruptedException {
    LiveMuxer muxer = new LiveMuxer();
    Track track = null;
    int waited = 0;
    while (waited < PATIENCE_SECONDS) {
      VideoUnit unit = queue.poll(SECOND);
      if (unit == null) {
        int asksAt = track == null ? NEWCOMER_ASKS_AGAIN_AT : SLOW_VIEWER_ASKS_AT;
        if (++waited == asksAt && queue.awaitsKeyFrame()) {
          askForKeyFrame.run();
        }
        continue;
      }
      FrameInfo info = unit.info();
      if (info.isKey()) {
        onKeyFrame.run();
        Track format = Track.of(unit.data());
        if (format == null || (track != null && !track.equals(format))) {
          return;
        }
        if (track == null) {
          out.write(format.header(System.currentTimeMillis()));
        }
        track = format;
      }
      Sample sample = Sample.of(info.captureNanos(), info.isKey(), unit.data());
      out.write(muxer.add(sample, info.reordered()));
      waited = 0;
    }
  }
}
