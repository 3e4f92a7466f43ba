package dev.saccade.link.internal.wire;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A message on the {@code backlog} topic: part of a segment or, with no bytes, the offer of one.
 *
 * <pre>
 * "SCBL" | u8 version | u32 stream id | u64 first sequence | u32 length | u32 offset | bytes
 * </pre>
 */
public record BacklogChunk(Id segment, int offset, ByteBuffer bytes) {
  public static final int HEADER_BYTES = 25;

  private static final int MAGIC = 0x5343424C;
  private static final int VERSION = 1;

  /** Which segment, and its length in bytes. */
  public record Id(int streamId, long firstSequence, int length) {
    /** Its name in a {@link BacklogAck}. */
    public String name() {
      return HexFormat.of().toHexDigits(streamId) + "-" + firstSequence;
    }
  }

  public static BacklogChunk offer(Id segment) {
    return new BacklogChunk(segment, 0, ByteBuffer.allocate(0));
  }

  public boolean isOffer() {
    return !bytes.hasRemaining();
  }

  public byte[] write() {
    return ByteBuffer.allocate(HEADER_BYTES + bytes.remaining())
        .putInt(MAGIC)
        .put((byte) VERSION)
        .putInt(segment.streamId())
        .putLong(segment.firstSequence())
        .putInt(segment.length())
        .putInt(offset)
        .put(bytes.duplicate())
        .array();
  }

  public static Optional<BacklogChunk> read(byte[] payload) {
    ByteBuffer in = ByteBuffer.wrap(payload);
    if (payload.length < HEADER_BYTES || in.getInt() != MAGIC || in.get() != VERSION) {
      return Optional.empty();
    }
    Id segment = new Id(in.getInt(), in.getLong(), in.getInt());
    int offset = in.getInt();
    boolean sound =
        segment.length() > 0
            && segment.length() <= SegmentFormat.MAX_BYTES
            && offset >= 0
            && offset <= segment.length() - in.remaining();
    return sound ? Optional.of(new BacklogChunk(segment, offset, in)) : Optional.empty();
  }
}
