package dev.saccade.station.internal.rtsp;

import dev.saccade.link.Subscription;
import dev.saccade.link.VideoListener;

/** Where the server gets the cameras' video. It calls from its one thread, so nothing may block. */
public interface VideoSource {
  boolean knows(String cameraId);

  /** Feeds the listener from now on, across restarts of the camera and the broker. */
  Subscription watch(String cameraId, VideoListener listener);

  void requestKeyFrame(String cameraId);
}
