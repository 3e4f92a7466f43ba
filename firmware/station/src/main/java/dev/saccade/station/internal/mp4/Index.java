package dev.saccade.station.internal.mp4;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Where and when each frame of a recording lies: the sample tables of 14496-12, 8.6 and 8.7. */
public final class Index {
  /** Over a day at 30 frames a second. A frame takes 12 bytes here, and up to 24 in the file. */
  public static final int MAX_FRAMES = 3_000_000;

  private static final int MOST_BYTES_A_FRAME = 24;
  private static final int BYTES_A_CHUNK = 20;
  private static final int ROOM_FOR_BOXES = 256;

  private final Header header;
  private final Column durations = new Column();
  private final Column sizes = new Column();
  private final Column offsets = new Column();
  private final Column keyFrames = new Column();
  private final Column chunkFrames = new Column();
  private final Column fragmentBytes = new Column();
  private long lastDecoded;
  private long end;

  public Index(Header header) {
    this.header = header;
    end = header.length();
  }

  /** Notes the next fragment of the file, given its {@code moof} and its whole length. */
  public void add(ByteBuffer moof, int length) {
    int before = frames();
    Fragment.forEachRow(moof, this::addFrame);
    chunkFrames.add(frames() - before);
    fragmentBytes.add(length);
    end += length;
  }

  private void addFrame(Fragment.Row row) {
    // Each frame lasts until the next, though a pause followed it that its own row knew nothing of.
    if (frames() > 0) {
      durations.setLast(Math.clamp(row.decoded() - lastDecoded, 1, Integer.MAX_VALUE));
    }
    lastDecoded = row.decoded();
    durations.add(row.duration());
    sizes.add(row.size());
    offsets.add(row.offset());
    if (row.key()) {
      keyFrames.add(frames());
    }
  }

  public int frames() {
    return sizes.count;
  }

  /** Where the last fragment ends. */
  public long end() {
    return end;
  }

  Header header() {
    return header;
  }

  long ticks() {
    return Arrays.stream(durations.values, 0, durations.count).asLongStream().sum();
  }

  /** The {@code moov} for a file in which the fragments stand {@code shift} bytes later. */
  byte[] movie(long shift) {
    int tables = frames() * MOST_BYTES_A_FRAME + chunkFrames.count * BYTES_A_CHUNK;
    Boxes out = new Boxes(header.length() + tables + ROOM_FOR_BOXES);
    header.writeMovie(out, ticks(), into -> writeTables(into, shift));
    return out.toArray();
  }

  private void writeTables(Boxes out, long shift) {
    out.fullBox("stts", 0, 0, () -> durations.writeRuns(out));
    if (Arrays.stream(offsets.values).anyMatch(offset -> offset != 0)) {
      out.fullBox("ctts", 1, 0, () -> offsets.writeRuns(out));
    }
    out.fullBox("stss", 0, 0, () -> keyFrames.write(out));
    out.fullBox("stsc", 0, 0, () -> writeChunkSizes(out));
    out.fullBox("stsz", 0, 0, () -> sizes.write(out.u32(0)));
    out.fullBox("co64", 0, 0, () -> writeChunkPlaces(out, shift));
  }

  // The samples of each fragment form a chunk.
  private void writeChunkSizes(Boxes out) {
    out.u32(chunkFrames.count);
    for (int i = 0; i < chunkFrames.count; i++) {
      out.u32(i + 1).u32(chunkFrames.values[i]).u32(1);
    }
  }

  private void writeChunkPlaces(Boxes out, long shift) {
    out.u32(chunkFrames.count);
    long at = header.length() + shift;
    for (int i = 0; i < chunkFrames.count; i++) {
      out.u64(at + Fragment.dataAt(chunkFrames.values[i]));
      at += fragmentBytes.values[i];
    }
  }

  private static final class Column {
    private int[] values = new int[16];
    private int count;

    void add(int value) {
      if (count == values.length) {
        values = Arrays.copyOf(values, count + count / 2);
      }
      values[count++] = value;
    }

    void setLast(int value) {
      values[count - 1] = value;
    }

    void write(Boxes out) {
      out.u32(count);
      for (int i = 0; i < count; i++) {
        out.u32(values[i]);
      }
    }

    /** The number of runs of equal values, and then each one's length and value. */
    void writeRuns(Boxes out) {
      int runs = 0;
      for (int start = 0; start < count; start = endOfRun(start)) {
        runs++;
      }
      out.u32(runs);
      for (int start = 0; start < count; start = endOfRun(start)) {
        out.u32(endOfRun(start) - start).u32(values[start]);
      }
    }

    private int endOfRun(int start) {
      int end = start + 1;
      while (end < count && values[end] == values[start]) {
        end++;
      }
      return end;
    }
  }
}
