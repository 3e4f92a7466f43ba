package dev.saccade.link;

import dev.saccade.config.MqttSettings;
import dev.saccade.link.internal.live.LiveQueue;
import dev.saccade.link.internal.live.Outgoing;
import dev.saccade.link.internal.mqtt.ClientIds;
import dev.saccade.link.internal.mqtt.StateLog;
import dev.saccade.link.internal.spool.BacklogSender;
import dev.saccade.link.internal.spool.RecorderWatch;
import dev.saccade.link.internal.spool.SpoolWriter;
import java.security.SecureRandom;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A device's video, usually on a connection of its own. When the link is too thin it lowers the
 * bitrate, then turns frames away before the encoder, and last drops coded frames up to a key
 * frame. What the broker does not get goes to the spool, if there is one.
 *
 * <p>One thread at a time calls {@link #admit} and {@link #send}, which never block and from which
 * the encoder is steered. Any thread may call the rest.
 */
public final class VideoSender implements AutoCloseable {
  private static final long KEY_FRAME_RETRY_NANOS = Duration.ofSeconds(1).toNanos();
  private static final Duration FLUSH = Duration.ofSeconds(2);

  private final Connection connection;
  private final boolean ownsConnection;
  private final Subscription states;
  private final EncoderControl encoder;
  private final LiveQueue live;
  private final @Nullable SpoolWriter spoolWriter;
  private final @Nullable BacklogSender backlog;
  private final SecureRandom streamIds = new SecureRandom();
  private int streamId = streamIds.nextInt();
  private long sequence;
  private long latestCaptureNanos = Long.MIN_VALUE;
  private int advisedKbps;
  private boolean keyFrameAsked;
  private long askedNanos;

  private VideoSender(
      MqttSettings settings,
      Topics topics,
      @Nullable Connection shared,
      int maxKbps,
      EncoderControl encoder,
      @Nullable Spool spool) {
    Connection used =
        shared != null
            ? shared
            : Connection.open(settings, ClientIds.ofVideo(settings, topics.deviceId()), null);
    this.connection = used;
    this.ownsConnection = shared == null;
    this.encoder = encoder;
    this.advisedKbps = maxKbps;
    this.live =
        new LiveQueue(
            (topic, payload) -> used.publish(topic, payload, Delivery.AT_LEAST_ONCE),
            topics,
            settings,
            maxKbps,
            System::nanoTime);
    RecorderWatch recorder = new RecorderWatch(System::nanoTime);
    this.spoolWriter = spool == null ? null : new SpoolWriter(spool.segments(), recorder);
    this.backlog =
        spool == null ? null : new BacklogSender(spool.segments(), live, recorder, used, topics);
    if (ownsConnection) {
      used.onState(new StateLog("MQTT video"));
    }
    this.states =
        used.watchState(state -> {
          recorder.onState(state, spool != null && spool.stats().segments() > 0);
          live.setConnected(state.connected());
        });
  }

  /**
   * Starts to connect, and returns at once.
   *
   * @param maxKbps the encoder's bitrate now, and the most that it will be told to use
   * @param spool stays open when this closes
   * @throws InputException if a password, certificate or key file cannot be used
   */
  public static VideoSender open(
      MqttSettings settings,
      String deviceId,
      int maxKbps,
      EncoderControl encoder,
      @Nullable Spool spool) {
    return new VideoSender(settings, Topics.of(deviceId), null, maxKbps, encoder, spool);
  }

  /**
   * As the other form, with the link's settings and id, and on its connection if {@code
   * mqtt.single_connection} is set. Close the sender before the link.
   */
  public static VideoSender open(
      DeviceLink link, int maxKbps, EncoderControl encoder, @Nullable Spool spool) {
    Connection shared = link.settings().singleConnection() ? link.connection() : null;
    return new VideoSender(link.settings(), link.topics(), shared, maxKbps, encoder, spool);
  }

  /**
   * Says whether to encode the next captured frame. A frame that is never coded breaks no
   * reference. With a spool every frame is wanted, since the spool takes what the link cannot.
   */
  public boolean admit() {
    steer();
    return spoolWriter != null || live.hasRoom();
  }

  /** Copies and queues the first {@code length} bytes: one access unit, in decoding order. */
  public void send(byte[] data, int length, FrameInfo info) {
    if (info.isKey()) {
      keyFrameAsked = false;
      if (info.captureNanos() <= latestCaptureNanos) {
        streamId = streamIds.nextInt();
        sequence = 0;
        latestCaptureNanos = Long.MIN_VALUE;
      }
    }
    latestCaptureNanos = Math.max(latestCaptureNanos, info.captureNanos());
    Outgoing next =
        new Outgoing(VideoUnit.of(streamId, sequence++, info, data, length), System.nanoTime());
    live.offer(next);
    if (spoolWriter != null) {
      spoolWriter.add(next);
    }
    steer();
  }

  private void steer() {
    int kbps = live.targetKbps();
    if (kbps != advisedKbps) {
      advisedKbps = kbps;
      encoder.setBitrate(kbps);
    }
    long now = System.nanoTime();
    boolean wanted = live.wantsKeyFrame() || (spoolWriter != null && spoolWriter.wantsKeyFrame());
    if (wanted && (!keyFrameAsked || now - askedNanos > KEY_FRAME_RETRY_NANOS)) {
      keyFrameAsked = true;
      askedNanos = now;
      encoder.requestKeyFrame();
    }
  }

  /** Changes the most that the encoder will be told to use, from the next frame. */
  public void setMaxBitrate(int kbps) {
    live.setMaxBitrate(kbps);
  }

  public SenderStats stats() {
    return live.stats();
  }

  public LinkState state() {
    return connection.state();
  }

  /** As {@link Connection#awaitConnected}. */
  public boolean awaitConnected(Duration timeout) {
    return connection.awaitConnected(timeout);
  }

  /** Gives what waits two seconds to go out, spools the rest, and disconnects. */
  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    try {
      if (backlog != null) {
        backlog.stop();
      }
      live.drain(FLUSH);
    } catch (InterruptedException _) {
      interrupted = true;
    }
    states.close();
    if (ownsConnection) {
      connection.close();
    }
    live.setConnected(false);
    if (spoolWriter != null) {
      spoolWriter.close();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
