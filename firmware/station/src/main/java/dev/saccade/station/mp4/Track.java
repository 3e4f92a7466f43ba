package dev.saccade.station.mp4;

import dev.saccade.station.internal.Nal;
import dev.saccade.station.internal.mp4.Boxes;
import dev.saccade.station.internal.mp4.Fragment;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream's parameter sets. Frames can share an MP4 only while their tracks are equal. */
public final class Track {
  private static final int ID = Fragment.TRACK_ID;
  private static final int MAX_SETS = 31;
  private static final int MAX_SET_BYTES = 2048;
  private static final int HEADER_ROOM_BYTES = 1024;
  private static final long SECONDS_FROM_1904_TO_1970 = 2_082_844_800L;
  private static final int ONE = 0x10000;
  private static final int ENABLED_AND_IN_MOVIE = 3;
  private static final int LANGUAGE_UNDETERMINED = 0x55c4;

  private final List<ByteBuffer> sequenceSets;
  private final List<ByteBuffer> pictureSets;
  private final Sps sps;

  private Track(List<ByteBuffer> sequenceSets, List<ByteBuffer> pictureSets) {
    this.sequenceSets = sequenceSets;
    this.pictureSets = pictureSets;
    sps = Sps.parse(sequenceSets.getFirst());
  }

  /** Reads a key frame in Annex B form. Null if its parameter sets are missing or malformed. */
  public static @Nullable Track of(byte[] keyFrame) {
    List<ByteBuffer> nals = Nal.split(keyFrame);
    try {
      return new Track(copySets(nals, Nal.SPS), copySets(nals, Nal.PPS));
    } catch (IllegalArgumentException _) {
      return null;
    }
  }

  private static List<ByteBuffer> copySets(List<ByteBuffer> nals, int type) {
    List<ByteBuffer> sets = nals.stream().filter(nal -> Nal.type(nal) == type).toList();
    if (sets.isEmpty()
        || sets.size() > MAX_SETS
        || sets.stream().anyMatch(set -> set.limit() > MAX_SET_BYTES)) {
      throw new IllegalArgumentException("no usable parameter sets");
    }
    return sets.stream()
        .map(set -> ByteBuffer.allocate(set.limit()).put(set.duplicate()).flip())
        .toList();
  }

  /** The start of an MP4: all that stands before its first fragment. */
  public byte[] header(long createdUnixMillis) {
    long created = Math.max(0, createdUnixMillis / 1000 + SECONDS_FROM_1904_TO_1970);
    Boxes out =
        new Boxes(
            HEADER_ROOM_BYTES + (sequenceSets.size() + pictureSets.size()) * (MAX_SET_BYTES + 2));
    out.box("ftyp", () -> out.text("iso6").u32(0).text("iso6iso5mp41"));
    out.box("moov", () -> movie(out, created));
    return out.toArray();
  }

  private void movie(Boxes out, long created) {
    out.fullBox(
        "mvhd",
        1,
        0,
        () -> {
          clock(out, created);
          out.u32(ONE).u16(0x100).zeros(10); // normal rate, full volume
          identityMatrix(out);
          out.zeros(24).u32(ID + 1);
        });
    out.box(
        "trak",
        () -> {
          out.fullBox("tkhd", 1, ENABLED_AND_IN_MOVIE, () -> trackHeader(out, created));
          out.box("mdia", () -> media(out, created));
        });
    out.box("mvex", () -> out.fullBox("trex", 0, 0, () -> out.u32(ID).u32(1).zeros(12)));
  }

  private void trackHeader(Boxes out, long created) {
    out.u64(created).u64(created).u32(ID).zeros(28);
    identityMatrix(out);
    out.u32(sps.width() * ONE).u32(sps.height() * ONE);
  }

  private void media(Boxes out, long created) {
    out.fullBox(
        "mdhd",
        1,
        0,
        () -> {
          clock(out, created);
          out.u16(LANGUAGE_UNDETERMINED).u16(0);
        });
    out.fullBox("hdlr", 0, 0, () -> out.u32(0).text("vide").zeros(12).text("Saccade").u8(0));
    out.box(
        "minf",
        () -> {
          out.fullBox("vmhd", 0, 1, () -> out.zeros(8));
          out.box("dinf", () -> oneEntry(out, "dref", () -> out.fullBox("url ", 0, 1, () -> {})));
          out.box("stbl", () -> sampleTable(out));
        });
  }

  // The tables are empty: the fragments hold the samples.
  private void sampleTable(Boxes out) {
    oneEntry(out, "stsd", () -> out.box("avc1", () -> sampleEntry(out)));
    out.fullBox("stts", 0, 0, () -> out.u32(0));
    out.fullBox("stsc", 0, 0, () -> out.u32(0));
    out.fullBox("stsz", 0, 0, () -> out.u32(0).u32(0));
    out.fullBox("stco", 0, 0, () -> out.u32(0));
  }

  private void sampleEntry(Boxes out) {
    out.zeros(6).u16(1).zeros(16).u16(sps.width()).u16(sps.height());
    out.u32(72 * ONE).u32(72 * ONE).u32(0).u16(1).zeros(32).u16(24).u16(-1); // dpi and colour depth
    out.box("avcC", () -> decoderConfiguration(out));
  }

  // 14496-15, 5.3.3.1. Reserved bits are ones.
  private void decoderConfiguration(Boxes out) {
    out.u8(1).u8(sps.profile()).u8(sps.compatibility()).u8(sps.level());
    out.u8(0xfc | (Sample.LENGTH_BYTES - 1)).u8(0xe0 | sequenceSets.size());
    sequenceSets.forEach(set -> out.u16(set.limit()).raw(set));
    out.u8(pictureSets.size());
    pictureSets.forEach(set -> out.u16(set.limit()).raw(set));
    if (sps.isHigh()) {
      out.u8(0xfd).u8(0xf8).u8(0xf8).u8(0); // 4:2:0, 8 bits, no extension sets
    }
  }

  // The duration is zero: only the fragments tell it.
  private static void clock(Boxes out, long created) {
    out.u64(created).u64(created).u32(Sample.TICKS_PER_SECOND).u64(0);
  }

  private static void identityMatrix(Boxes out) {
    out.u32(ONE).zeros(12).u32(ONE).zeros(12).u32(1 << 30);
  }

  private static void oneEntry(Boxes out, String type, Runnable entry) {
    out.fullBox(
        type,
        0,
        0,
        () -> {
          out.u32(1);
          entry.run();
        });
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Track track
        && sequenceSets.equals(track.sequenceSets)
        && pictureSets.equals(track.pictureSets);
  }

  @Override
  public int hashCode() {
    return 31 * sequenceSets.hashCode() + pictureSets.hashCode();
  }

  /** The picture's size, as in {@code 1280x720}. */
  @Override
  public String toString() {
    return sps.width() + "x" + sps.height();
  }
}
