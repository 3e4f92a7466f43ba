package dev.saccade.link;

import java.time.Duration;

/**
 * One device's live video, from a connection that others may share. It asks for a key frame on
 * joining and after each loss. The listener runs on the connection's handler thread.
 */
public final class VideoReceiver implements AutoCloseable {
  private static final long FIRST_RETRY_NANOS = Duration.ofMillis(600).toNanos();
  // On a thin link the key frame may only be slow, and more of them would make it slower.
  private static final long LAST_RETRY_NANOS = Duration.ofSeconds(4).toNanos();

  private final Connection connection;
  private final Topics topics;
  private final Reassembler reassembler;
  private final Subscription video;
  private final Subscription states;
  private volatile ReceiverStats stats = new ReceiverStats(0, 0, 0, 0);
  private volatile long askedNanos = System.nanoTime();
  private long retryNanos = FIRST_RETRY_NANOS;

  private VideoReceiver(Connection connection, Topics topics, VideoListener listener) {
    this.connection = connection;
    this.topics = topics;
    this.reassembler = new Reassembler(listener);
    this.video = connection.subscribe(topics.video(), 0, this::onMessage);
    this.states =
        connection.watchState(state -> {
          if (state.connected()) {
            requestKeyFrame();
          }
        });
  }

  public static VideoReceiver open(Connection connection, String deviceId, VideoListener listener) {
    return new VideoReceiver(connection, Topics.of(deviceId), listener);
  }

  /** Asks the device for a key frame, as for a viewer who has just joined. Any thread may. */
  public void requestKeyFrame() {
    askedNanos = System.nanoTime();
    connection.send(topics.command(), Command.KEY_FRAME.payload(), Delivery.AT_MOST_ONCE);
  }

  public ReceiverStats stats() {
    return stats;
  }

  private void onMessage(Message message) {
    long framesBefore = stats.frames();
    reassembler.accept(message.payload());
    stats = reassembler.stats();
    if (stats.frames() > framesBefore) {
      retryNanos = 0;
    } else if (reassembler.wantsKeyFrame() && System.nanoTime() - askedNanos >= retryNanos) {
      retryNanos = Math.clamp(retryNanos * 2, FIRST_RETRY_NANOS, LAST_RETRY_NANOS);
      requestKeyFrame();
    }
  }

  /** Unsubscribes. The connection stays open. */
  @Override
  public void close() {
    states.close();
    video.close();
  }
}
