package dev.saccade.station.mp4;

import java.nio.ByteBuffer;

/** What an MP4 header repeats from a sequence parameter set (H.264, 7.3.2.1.1). */
record Sps(int profile, int compatibility, int level, int width, int height) {
  private static final int FIRST_HIGH_PROFILE = 100;
  private static final int MAX_SIDE = 16_384;

  boolean isHigh() {
    return profile >= FIRST_HIGH_PROFILE;
  }

  /** Throws {@link IllegalArgumentException} unless this is progressive 8-bit 4:2:0. */
  static Sps parse(ByteBuffer nal) {
    Bits bits = new Bits(nal);
    int profile = bits.read(8);
    int compatibility = bits.read(8);
    int level = bits.read(8);
    bits.skipGolomb(1); // seq_parameter_set_id
    if (profile >= FIRST_HIGH_PROFILE) {
      require(bits.golomb() == 1 && bits.golomb() == 0 && bits.golomb() == 0, "not 8-bit 4:2:0");
      bits.skip(1); // qpprime_y_zero_transform_bypass_flag
      if (bits.flag()) {
        skipScalingLists(bits);
      }
    }
    bits.skipGolomb(1); // log2_max_frame_num_minus4
    skipPictureOrder(bits);
    bits.skipGolomb(1); // max_num_ref_frames
    bits.skip(1); // gaps_in_frame_num_value_allowed_flag
    long width = 16 * (bits.golomb() + 1);
    long height = 16 * (bits.golomb() + 1);
    require(bits.flag(), "interlaced");
    bits.skip(1); // direct_8x8_inference_flag
    if (bits.flag()) {
      width -= 2 * (bits.golomb() + bits.golomb());
      height -= 2 * (bits.golomb() + bits.golomb());
    }
    require(Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE, "of no real size");
    return new Sps(profile, compatibility, level, (int) width, (int) height);
  }

  private static void skipScalingLists(Bits bits) {
    for (int list = 0; list < 8; list++) {
      int size = bits.flag() ? (list < 6 ? 16 : 64) : 0;
      long scale = 8;
      for (int i = 0; i < size && scale != 0; i++) {
        long code = bits.golomb();
        scale = (scale + (code % 2 == 1 ? (code + 1) / 2 : -code / 2)) & 0xff;
      }
    }
  }

  private static void skipPictureOrder(Bits bits) {
    long picOrderCntType = bits.golomb();
    if (picOrderCntType == 0) {
      bits.skipGolomb(1);
    } else if (picOrderCntType == 1) {
      bits.skip(1);
      bits.skipGolomb(2);
      bits.skipGolomb(bits.golomb());
    }
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalArgumentException("the video's header is " + fault);
    }
  }

  /** Reads a NAL unit's payload, less its emulation prevention bytes. */
  private static final class Bits {
    private final ByteBuffer nal;
    private int next = 1;
    private int zeros;
    private int current;
    private int left;

    Bits(ByteBuffer nal) {
      this.nal = nal;
    }

    boolean flag() {
      while (left == 0) {
        require(next < nal.limit(), "cut short");
        current = nal.get(next++) & 0xff;
        left = zeros >= 2 && current == 3 ? 0 : 8;
        zeros = current == 0 ? zeros + 1 : 0;
      }
      return (current >> --left & 1) == 1;
    }

    int read(int count) {
      int value = 0;
      for (int i = 0; i < count; i++) {
        value = value << 1 | (flag() ? 1 : 0);
      }
      return value;
    }

    long golomb() {
      int length = 0;
      while (!flag()) {
        require(++length < 32, "malformed");
      }
      return (1L << length) - 1 + read(length);
    }

    void skip(int count) {
      read(count);
    }

    void skipGolomb(long count) {
      for (long i = 0; i < count; i++) {
        golomb();
      }
    }
  }
}
