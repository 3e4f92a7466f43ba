package dev.saccade.link;

import dev.saccade.link.internal.wire.UnitFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One access unit as it travels. The stream id and the sequence number identify it, live or from
 * the backlog.
 *
 * @param streamId random, and new whenever the capture clock may have started anew
 * @param sequence rises by one with each unit of the stream, in decoding order
 * @param data Annex B, with the link's SEI in it
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
public record VideoUnit(int streamId, long sequence, FrameInfo info, byte[] data) {
  /** The largest unit that the link carries. */
  public static final int MAX_BYTES = 16 << 20;

  /** Adds the link's SEI to a copy of the first {@code length} bytes of an encoder's output. */
  public static VideoUnit of(
      int streamId, long sequence, FrameInfo info, byte[] coded, int length) {
    return new VideoUnit(
        streamId, sequence, info, UnitFormat.write(streamId, sequence, info, coded, length));
  }

  /** The unit as messages for the {@code video} topic. The limit must be 1,024 or more. */
  public List<byte[]> fragments(int maxPayloadBytes) {
    List<byte[]> fragments = new ArrayList<>();
    for (int at = 0; at < data.length; at += maxPayloadBytes) {
      fragments.add(Arrays.copyOfRange(data, at, Math.min(data.length, at + maxPayloadBytes)));
    }
    return fragments;
  }
}
