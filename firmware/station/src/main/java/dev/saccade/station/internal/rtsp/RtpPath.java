package dev.saccade.station.internal.rtsp;

import java.util.List;

/** How one client's packets reach it. Nothing here waits for the client. */
interface RtpPath {
  /** With more than this waiting, a client is behind. It holds what a newcomer is sent at once. */
  int MAX_WAITING_BYTES = 1280 << 10;

  /** The value of the Transport header that confirms it. */
  String transport();

  boolean isBehind();

  /** True if the client has shown, since the last call, that it is still there. */
  boolean isAlive();

  void sendVideo(List<byte[]> packets);

  void sendReport(byte[] packet);

  void close();
}
