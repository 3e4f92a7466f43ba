package dev.saccade.link;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.fixtures.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** The real encoder at 30 frames a second, wired to a sender as a device wires it. */
final class LiveCamera implements AutoCloseable, EncoderControl {
  static final int KBPS = 400;
  static final int NEVER = 1_000_000;

  final VideoSender sender;
  final AtomicInteger coded = new AtomicInteger();
  final AtomicInteger uncoded = new AtomicInteger();

  private final AtomicInteger captured = new AtomicInteger();
  private final Encoder encoder;
  private final CompletableFuture<Void> filming;
  private volatile boolean stopped;

  LiveCamera(MqttSettings mqtt, int keyint, Spool spool) {
    this(mqtt, keyint, spool, /* waits= */ true);
  }

  LiveCamera(MqttSettings mqtt, int keyint, Spool spool, boolean waits) {
    EncoderConfig config = Film.config().bitrate(KBPS).bufferMillis(500).keyint(keyint).build();
    // A first frame loads the encoder's classes, which takes seconds on a busy machine.
    try (Encoder rehearsal = Encoder.open(config, _ -> {})) {
      rehearsal.encode(new Film().next(), 0);
    }
    encoder = Encoder.open(config, this::send);
    sender = VideoSender.open(mqtt, Samples.DEVICE, KBPS, this, spool);
    assertTrue(!waits || sender.awaitConnected(Samples.PATIENCE), () -> sender.state().problem());
    filming =
        CompletableFuture.runAsync(this::film, Thread.ofPlatform().name("test-camera")::start);
  }

  private void film() {
    Film film = new Film();
    for (long due = System.nanoTime(); !stopped; due += Samples.FRAME_NANOS) {
      LockSupport.parkNanos(due - System.nanoTime());
      due = Math.max(due, System.nanoTime() - Samples.FRAME_NANOS);
      captured.incrementAndGet();
      int before = coded.get();
      if (sender.admit()) {
        encoder.encode(film.next(), System.nanoTime());
      }
      uncoded.addAndGet(coded.get() == before ? 1 : 0);
    }
  }

  private void send(EncodedFrame frame) {
    if (frame.type() != EncodedFrame.Type.SKIPPED) {
      coded.incrementAndGet();
      FrameInfo info =
          new FrameInfo(
              Film.kind(frame),
              frame.timestamp(),
              System.currentTimeMillis(),
              false,
              false,
              List.of());
      sender.send(frame.data(), frame.length(), info);
    }
  }

  /** Lets time pass by the camera's clock. */
  void awaitFrames(int count) {
    int goal = captured.get() + count;
    Duration patience = Samples.PATIENCE.plusNanos(count * Samples.FRAME_NANOS);
    Await.until(count + " frames are captured", patience, () -> captured.get() >= goal);
  }

  void stopFilming() {
    stopped = true;
    filming.join();
  }

  @Override
  public void setBitrate(int kbps) {
    encoder.setBitrate(kbps);
  }

  @Override
  public void requestKeyFrame() {
    encoder.requestKeyFrame();
  }

  @Override
  public void close() {
    stopFilming();
    encoder.close();
    sender.close();
  }
}
