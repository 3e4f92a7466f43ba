package dev.saccade.station.internal.recording;

import dev.saccade.link.BacklogSink;
import dev.saccade.link.VideoUnit;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes backlog from the link's thread to the one that owns the files. The link acknowledges a
 * part when {@link #store} returns, so that waits until the part is on the disk.
 */
final class BacklogInbox implements BacklogSink {
  private @Nullable List<VideoUnit> waiting;
  private boolean closed;

  @Override
  public synchronized void store(List<VideoUnit> units) throws IOException {
    waiting = units;
    try {
      while (waiting != null && !closed) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the receiver is stopping");
    }
    if (waiting != null) {
      throw new IOException("the receiver has stopped");
    }
  }

  /** Files what waits, if anything does; returns the frames that were new. */
  synchronized List<VideoUnit> fileInto(Recording recording) throws IOException {
    if (waiting == null) {
      return List.of();
    }
    List<VideoUnit> added = recording.store(waiting);
    waiting = null;
    notifyAll();
    return added;
  }

  /** Fails what waits and all that follows, so that the camera keeps it. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
