package dev.saccade.station.internal.rtsp;

import dev.saccade.config.Secret;
import dev.saccade.link.Subscription;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** One camera, whose units a test hands over itself. */
final class FakeSource implements VideoSource {
  static final String ID = "gate-1";

  /** Limits that no slow machine reaches. */
  static final Limits PATIENT = new Limits(200, Duration.ofHours(1), Duration.ofHours(1));

  final List<VideoListener> listeners = new CopyOnWriteArrayList<>();
  final AtomicInteger keyFrameRequests = new AtomicInteger();

  /** What a new watch is given at once, as a camera would answer the request for a key frame. */
  volatile List<VideoUnit> greeting = TestVideo.plain().units(0, 1);

  @Override
  public boolean knows(String cameraId) {
    return cameraId.equals(ID);
  }

  @Override
  public Subscription watch(String cameraId, VideoListener listener) {
    greeting.forEach(listener::onUnit);
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  @Override
  public void requestKeyFrame(String cameraId) {
    keyFrameRequests.incrementAndGet();
  }

  void send(List<VideoUnit> units) {
    units.forEach(unit -> listeners.forEach(listener -> listener.onUnit(unit)));
  }

  RtspServer serve(Optional<Secret> password, Limits limits) throws IOException {
    return RtspServer.start(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), password, this, limits);
  }
}
