package dev.saccade.station.internal.mp4;

import static dev.saccade.station.internal.mp4.Fragment.BOX_HEADER_BYTES;

import dev.saccade.station.internal.PlayClock;
import dev.saccade.station.mp4.FragmentAppender;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Makes a plain MP4 of a fragmented one, and moves no frame to do so. Fragments survive a kill, but
 * only an index tells every reader the length, and where to seek.
 */
public final class PlainMp4 {
  private static final int LARGE_HEADER_BYTES = 16;
  private static final int MAX_MOOF_BYTES = 1 << 16;
  private static final int TICKS_A_MILLISECOND = PlayClock.TICKS_PER_SECOND / 1000;

  private PlainMp4() {}

  /**
   * Appends the index, and then turns all before it into one {@code mdat}. The file plays at each
   * step, whenever the power fails.
   */
  public static void finish(FileChannel file, Index index) throws IOException {
    FragmentAppender.append(file.truncate(index.end()), index.movie(0));
    file.force(true);
    ByteBuffer cover = ByteBuffer.wrap(mediaHeader(index.end() - Header.MOVIE_AT));
    while (cover.hasRemaining()) {
      file.write(cover, (long) Header.MOVIE_AT + cover.position());
    }
    file.force(true);
  }

  /** Indexes the whole fragments that end within {@code limit} bytes, in a file of any state. */
  public static Index scan(FileChannel file, long limit) throws IOException {
    Index index = new Index(Header.read(file));
    long end = Math.min(limit, file.size());
    while (index.end() + BOX_HEADER_BYTES < end && index.frames() < Index.MAX_FRAMES) {
      ByteBuffer start = Boxes.read(file, index.end(), BOX_HEADER_BYTES);
      int size = start.getInt(0);
      if (!Boxes.typeAt(start, 0).equals("moof")
          || size < BOX_HEADER_BYTES
          || size > Math.min(MAX_MOOF_BYTES, end - index.end() - BOX_HEADER_BYTES)) {
        break;
      }
      ByteBuffer moof = Boxes.read(file, index.end(), size + BOX_HEADER_BYTES);
      int length = size + moof.getInt(size);
      if (!Fragment.isSound(moof) || length <= size || index.end() + length > end) {
        break;
      }
      index.add(moof, length);
    }
    return index;
  }

  /** What to put before the indexed fragments, so that a browser plays them and seeks at once. */
  public static byte[] front(Index index) throws IOException {
    try {
      Header header = index.header();
      int length = Header.MOVIE_AT + index.movie(0).length + LARGE_HEADER_BYTES;
      return new Boxes(length)
          .raw(header.fileType())
          .raw(ByteBuffer.wrap(index.movie((long) length - header.length())))
          .raw(ByteBuffer.wrap(mediaHeader(LARGE_HEADER_BYTES + index.end() - header.length())))
          .toArray();
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("its header is damaged", e);
    }
  }

  /** Where the fragments start. */
  public static long start(Index index) {
    return index.header().length();
  }

  /** How long a recording plays. A finished one says so itself. */
  public static long millis(FileChannel file) throws IOException {
    long indexAt = Header.read(file).indexAt();
    long durationAt = indexAt + 2 * BOX_HEADER_BYTES + Header.DURATION_AT;
    boolean finished = indexAt > 0 && durationAt < file.size() - Long.BYTES;
    long ticks =
        finished
            ? Boxes.read(file, durationAt, Long.BYTES).getLong()
            : scan(file, Long.MAX_VALUE).ticks();
    return ticks / TICKS_A_MILLISECOND;
  }

  // A size of 1 says that the true one follows, in 64 bits.
  private static byte[] mediaHeader(long size) {
    return new Boxes(LARGE_HEADER_BYTES).u32(1).text("mdat").u64(size).toArray();
  }
}
