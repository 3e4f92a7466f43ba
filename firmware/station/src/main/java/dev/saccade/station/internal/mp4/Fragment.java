package dev.saccade.station.internal.mp4;

import dev.saccade.station.mp4.Sample;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The layout of every fragment: {@code moof(mfhd, traf(tfhd, tfdt, trun))}, then {@code mdat}. Each
 * sample has a row in the {@code trun}: duration, size, flags and a signed composition offset.
 */
public final class Fragment {
  public static final int BOX_HEADER_BYTES = 8;
  public static final int TRACK_ID = 1;

  private static final int DECODE_TIME_AT = 60;
  private static final int COUNT_AT = 80;
  private static final int ROWS_AT = 88;
  private static final int ROW_BYTES = 16;
  private static final int BASE_IS_MOOF = 0x020000;
  private static final int DATA_OFFSET_AND_FULL_ROWS = 0x000f01;
  private static final int KEY_FLAGS = 0x02000000;
  private static final int PREDICTED_FLAGS = 0x01010000;

  /** One sample's times, in ticks: it is shown {@code offset} after it is decoded. */
  record Row(long decoded, int duration, int size, boolean key, int offset) {}

  private Fragment() {}

  /** Where the first of this many samples starts. */
  static int dataAt(int count) {
    return ROWS_AT + count * ROW_BYTES + BOX_HEADER_BYTES;
  }

  /** True if a whole {@code moof} has room for just the rows that it claims. */
  static boolean isSound(ByteBuffer moof) {
    int size = moof.getInt(0);
    return size > ROWS_AT && size == ROWS_AT + (long) moof.getInt(COUNT_AT) * ROW_BYTES;
  }

  static void forEachRow(ByteBuffer moof, Consumer<Row> action) {
    long decoded = moof.getLong(DECODE_TIME_AT);
    ByteBuffer rows = moof.duplicate().position(ROWS_AT);
    for (int left = moof.getInt(COUNT_AT); left > 0; left--) {
      Row row =
          new Row(decoded, rows.getInt(), rows.getInt(), rows.getInt() == KEY_FLAGS, rows.getInt());
      action.accept(row);
      decoded += row.duration();
    }
  }

  /**
   * Writes samples in decoding order.
   *
   * @param decoded each sample's decoding time, rising, and then the end of the last
   * @param shown each sample's presentation time
   */
  public static byte[] write(int number, List<Sample> samples, long[] decoded, long[] shown) {
    int dataAt = dataAt(samples.size());
    Boxes out = new Boxes(dataAt + samples.stream().mapToInt(Sample::size).sum());
    Runnable rows =
        () -> {
          out.u32(samples.size()).u32(dataAt);
          for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            out.u32(Math.clamp(decoded[i + 1] - decoded[i], 1, Integer.MAX_VALUE));
            out.u32(sample.size()).u32(sample.key() ? KEY_FLAGS : PREDICTED_FLAGS);
            out.u32(Math.clamp(shown[i] - decoded[i], -Integer.MAX_VALUE, Integer.MAX_VALUE));
          }
        };
    Runnable track =
        () -> {
          out.fullBox("tfhd", 0, BASE_IS_MOOF, () -> out.u32(TRACK_ID));
          out.fullBox("tfdt", 1, 0, () -> out.u64(decoded[0]));
          out.fullBox("trun", 1, DATA_OFFSET_AND_FULL_ROWS, rows);
        };
    out.box(
        "moof",
        () -> {
          out.fullBox("mfhd", 0, 0, () -> out.u32(number));
          out.box("traf", track);
        });
    out.box("mdat", () -> samples.forEach(sample -> out.raw(sample.data())));
    return out.toArray();
  }

  /** Reverses {@link #write}, given both boxes whole. */
  public static List<Sample> read(ByteBuffer moof, ByteBuffer mdat, long originTicks) {
    List<Sample> samples = new ArrayList<>();
    ByteBuffer data = mdat.duplicate().position(BOX_HEADER_BYTES);
    forEachRow(
        moof,
        row -> {
          long shown = originTicks + row.decoded() + row.offset();
          samples.add(new Sample(shown, row.key(), data.slice(data.position(), row.size())));
          data.position(data.position() + row.size());
        });
    return samples;
  }
}
