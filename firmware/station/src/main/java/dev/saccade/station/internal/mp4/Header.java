package dev.saccade.station.internal.mp4;

import static dev.saccade.station.internal.mp4.Fragment.BOX_HEADER_BYTES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.function.Consumer;

/**
 * What stands before a recording's first fragment: {@code ftyp}, then {@code moov(mvhd, trak,
 * mvex)}. Finishing a file overwrites only the first 16 bytes of that {@code moov}, so this reads
 * the same from a file that is open, cut short or finished.
 */
public final class Header {
  static final int MOVIE_AT = 28;

  private static final int TIMES_AT = MOVIE_AT + 2 * BOX_HEADER_BYTES;
  private static final int TRACK_AT = MOVIE_AT + BOX_HEADER_BYTES + 120;
  private static final int EXTENDS_BYTES = 40;
  private static final int MAX_TRACK_BYTES = 1 << 18;
  private static final long SECONDS_FROM_1904_TO_1970 = 2_082_844_800L;

  /** In the body of an {@code mvhd} or {@code mdhd} of version 1; a {@code tkhd} has 4 more. */
  static final int DURATION_AT = 24;

  private final ByteBuffer bytes;

  /** Takes the bytes that {@code Track.header} gives. */
  public Header(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  /** Throws if the file is not one that Saccade recorded. */
  public static Header read(FileChannel file) throws IOException {
    ByteBuffer start = Boxes.read(file, 0, TRACK_AT + BOX_HEADER_BYTES);
    int trackBytes = start.getInt(TRACK_AT);
    if (Boxes.typeAt(start, 0).equals("ftyp")
        && Boxes.typeAt(start, TRACK_AT).equals("trak")
        && trackBytes > 0
        && trackBytes < MAX_TRACK_BYTES) {
      byte[] whole = new byte[TRACK_AT + trackBytes + EXTENDS_BYTES];
      Boxes.read(file, 0, whole.length).get(whole);
      if (Boxes.typeAt(ByteBuffer.wrap(whole), TRACK_AT + trackBytes).equals("mvex")) {
        return new Header(whole);
      }
    }
    throw new IOException("it is not a recording of Saccade's");
  }

  /** Where the first fragment starts. */
  public int length() {
    return bytes.limit();
  }

  /** The time of its first frame on the camera's clock, to the second. */
  public long createdMillis() {
    return (bytes.getLong(TIMES_AT + Integer.BYTES) - SECONDS_FROM_1904_TO_1970) * 1000;
  }

  /** True if both were written for the same format and the same second. */
  public boolean hasTrackOf(Header other) {
    return track().equals(other.track());
  }

  /** Where a finished file's index starts, or -1 if the file is not finished. */
  long indexAt() {
    return Boxes.typeAt(bytes, MOVIE_AT).equals("mdat")
        ? MOVIE_AT + bytes.getLong(MOVIE_AT + BOX_HEADER_BYTES)
        : -1;
  }

  ByteBuffer fileType() {
    return bytes.slice(0, MOVIE_AT);
  }

  private ByteBuffer track() {
    return bytes.slice(TRACK_AT, bytes.getInt(TRACK_AT));
  }

  /** Writes the {@code moov} of a plain MP4, in which {@code tables} lists the samples. */
  void writeMovie(Boxes out, long ticks, Consumer<Boxes> tables) {
    out.box(
        "moov",
        () -> {
          ByteBuffer times = bytes.slice(TIMES_AT, TRACK_AT - TIMES_AT);
          out.box("mvhd", () -> withDuration(out, times, DURATION_AT, ticks));
          copy(out, track(), ticks, tables);
        });
  }

  private static void copy(Boxes out, ByteBuffer boxes, long ticks, Consumer<Boxes> tables) {
    for (int at = 0; at < boxes.limit(); at += boxes.getInt(at)) {
      String type = Boxes.typeAt(boxes, at);
      ByteBuffer body = boxes.slice(at + BOX_HEADER_BYTES, boxes.getInt(at) - BOX_HEADER_BYTES);
      out.box(
          type,
          () -> {
            switch (type) {
              case "trak", "mdia", "minf" -> copy(out, body, ticks, tables);
              case "tkhd" -> withDuration(out, body, DURATION_AT + Integer.BYTES, ticks);
              case "mdhd" -> withDuration(out, body, DURATION_AT, ticks);
              case "stbl" -> tables.accept(out.raw(body.slice(0, body.getInt(0)))); // the stsd
              default -> out.raw(body);
            }
          });
    }
  }

  private static void withDuration(Boxes out, ByteBuffer body, int at, long ticks) {
    int after = at + Long.BYTES;
    out.raw(body.slice(0, at)).u64(ticks).raw(body.slice(after, body.limit() - after));
  }
}
