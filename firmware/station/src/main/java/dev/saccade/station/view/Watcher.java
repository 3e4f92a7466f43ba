package dev.saccade.station.view;

import dev.saccade.station.FrameQueue;
import dev.saccade.station.mp4.LiveMuxer;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;

/** One viewer's video. When it falls behind, it alone skips to the next key frame. */
final class Watcher {
  private static final int MAX_QUEUED_FRAMES = 60;
  private static final int MAX_QUEUED_BYTES = 4 << 20;
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final int PATIENCE_SECONDS = 10;
  private static final int NEWCOMER_ASKS_AGAIN_AT = 1;

  /** Key frames cost everyone bits, so a slow viewer first waits for one to come by itself. */
  private static final int SLOW_VIEWER_ASKS_AT = 5;

  record Frame(Track track, Sample sample, boolean reordered) {}

  private final FrameQueue<Frame> queue = new FrameQueue<>(MAX_QUEUED_FRAMES, MAX_QUEUED_BYTES);

  void offer(Frame frame) {
    queue.offer(frame, frame.sample().key(), frame.sample().size());
  }

  /** Returns when the picture's format changes or no frame comes: the page then asks afresh. */
  void sendTo(OutputStream out, Runnable askForKeyFrame) throws IOException, InterruptedException {
    LiveMuxer muxer = new LiveMuxer();
    Track track = null;
    int waited = 0;
    while (waited < PATIENCE_SECONDS) {
      Frame frame = queue.poll(SECOND);
      if (frame == null) {
        int asksAt = track == null ? NEWCOMER_ASKS_AGAIN_AT : SLOW_VIEWER_ASKS_AT;
        if (++waited == asksAt && queue.awaitsKeyFrame()) {
          askForKeyFrame.run();
        }
        continue;
      }
      if (track == null) {
        track = frame.track();
        out.write(track.header(System.currentTimeMillis()));
      } else if (!track.equals(frame.track())) {
        return;
      }
      out.write(muxer.add(frame.sample(), frame.reordered()));
      waited = 0;
    }
  }
}
