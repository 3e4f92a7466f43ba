package dev.saccade.station.internal.rtsp;

import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.Nal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * An access unit as RTP payloads (RFC 6184, non-interleaved mode), which all its clients share.
 *
 * @param ticks its capture time on the feed's clock
 * @param wallMillis the same moment on the camera's wall clock
 * @param bytes the size of the unit
 */
record RtpFrame(
    List<byte[]> payloads, int bytes, boolean key, long ticks, long wallMillis, long arrivalNanos) {
  /** With its headers, a packet still fits through a VPN. */
  static final int MAX_PAYLOAD_BYTES = 1300;

  private static final int FU_A = 28;
  private static final int FU_HEADER_BYTES = 2;
  private static final int FU_START = 0x80;
  private static final int FU_END = 0x40;
  private static final int IMPORTANCE_MASK = 0xE0;

  static RtpFrame of(VideoUnit unit, long ticks, long arrivalNanos) {
    List<byte[]> payloads = new ArrayList<>();
    for (ByteBuffer nal : Nal.split(unit.data())) {
      if (nal.limit() <= MAX_PAYLOAD_BYTES) {
        payloads.add(take(nal, 0, nal.limit()));
      } else {
        fragment(nal, payloads);
      }
    }
    FrameInfo info = unit.info();
    return new RtpFrame(
        payloads, unit.data().length, info.isKey(), ticks, info.wallMillis(), arrivalNanos);
  }

  // 5.8: the unit's first byte is spread over the two that lead each fragment.
  private static void fragment(ByteBuffer nal, List<byte[]> payloads) {
    int importance = nal.get() & IMPORTANCE_MASK;
    for (int start = FU_START; nal.hasRemaining(); start = 0) {
      int count = Math.min(nal.remaining(), MAX_PAYLOAD_BYTES - FU_HEADER_BYTES);
      byte[] payload = take(nal, FU_HEADER_BYTES, count);
      payload[0] = (byte) (importance | FU_A);
      payload[1] = (byte) (start | (nal.hasRemaining() ? 0 : FU_END) | Nal.type(nal));
      payloads.add(payload);
    }
  }

  private static byte[] take(ByteBuffer nal, int headerBytes, int count) {
    byte[] payload = new byte[headerBytes + count];
    nal.get(payload, headerBytes, count);
    return payload;
  }
}
