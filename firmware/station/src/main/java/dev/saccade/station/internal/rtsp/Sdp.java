package dev.saccade.station.internal.rtsp;

import dev.saccade.station.internal.Nal;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** What DESCRIBE says of a camera's one track (RFC 4566; RFC 6184, 8.1). */
final class Sdp {
  static final String TRACK = "track1";
  static final int PAYLOAD_TYPE = 96;
  static final int MAX_BYTES = 4096;

  private static final int PROFILE_END = 4;
  private static final int MAX_SET_BYTES = 1024;

  private Sdp() {}

  /** The format's parameters from a key frame; empty if it lacks an SPS or a PPS. */
  static Optional<String> parameters(byte[] keyFrame) {
    List<ByteBuffer> nals = Nal.split(keyFrame);
    byte[] sps = first(nals, Nal.SPS);
    byte[] pps = first(nals, Nal.PPS);
    if (sps.length < PROFILE_END || pps.length == 0) {
      return Optional.empty();
    }
    Base64.Encoder base64 = Base64.getEncoder();
    return Optional.of(
        ";profile-level-id=%s;sprop-parameter-sets=%s,%s"
            .formatted(
                HexFormat.of().formatHex(sps, 1, PROFILE_END),
                base64.encodeToString(sps),
                base64.encodeToString(pps)));
  }

  private static byte[] first(List<ByteBuffer> nals, int type) {
    for (ByteBuffer nal : nals) {
      if (Nal.type(nal) == type && nal.limit() <= MAX_SET_BYTES) {
        byte[] bytes = new byte[nal.limit()];
        nal.get(0, bytes);
        return bytes;
      }
    }
    return new byte[0];
  }

  /** With no parameters, a client takes them from the stream's first key frame. */
  static String of(String cameraId, String parameters) {
    return """
    v=0
    o=- 0 0 IN IP4 0.0.0.0
    s=%1$s
    c=IN IP4 0.0.0.0
    t=0 0
    a=control:*
    a=range:npt=now-
    m=video 0 RTP/AVP %2$s
    a=rtpmap:%2$s H264/90000
    a=fmtp:%2$s packetization-mode=1%3$s
    a=control:%4$s
    """
        .formatted(cameraId, PAYLOAD_TYPE, parameters, TRACK)
        .replace("\n", "\r\n");
  }
}
