package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.EncoderOptions;

/** The VUI (E.1): how to show the pictures. Colour codes are those of ITU-T H.273. */
final class Usability {
  private static final int EXTENDED_ASPECT = 255;
  private static final int UNSPECIFIED_FORMAT = 5;

  /** Primaries, transfer and matrix share these codes. */
  private static final int BT709 = 1;

  private static final int UNSPECIFIED = 2;
  private static final int SMPTE_170M = 6;

  private Usability() {}

  static void write(BitWriter bits, EncoderConfig config, int decoderFrames) {
    EncoderOptions options = config.options();
    boolean square = options.pixelWidth() == options.pixelHeight();
    bits.flag(!square); // aspect_ratio_info_present_flag
    if (!square) {
      bits.bits(8, EXTENDED_ASPECT);
      bits.bits(16, options.pixelWidth());
      bits.bits(16, options.pixelHeight());
    }
    bits.flag(false); // overscan_info_present_flag
    writeSignalType(bits, config);
    bits.flag(false); // chroma_loc_info_present_flag
    bits.flag(true); // timing_info_present_flag
    bits.bits(32, config.frameRateDenominator());
    bits.bits(32, 2 * config.frameRateNumerator());
    bits.flag(false); // fixed_frame_rate_flag: frames may be dropped or skipped
    bits.bits(3, 0); // no HRD parameters, no pic_struct
    // With these restrictions a decoder shows each frame at once instead of filling its buffer.
    bits.flag(true);
    bits.flag(true); // motion_vectors_over_pic_boundaries_flag
    bits.unsigned(0); // max_bytes_per_pic_denom
    bits.unsigned(0); // max_bits_per_mb_denom
    bits.unsigned(13); // log2_max_mv_length_horizontal
    bits.unsigned(11); // log2_max_mv_length_vertical
    bits.unsigned(config.reordersFrames() ? 2 : 0); // max_num_reorder_frames
    bits.unsigned(decoderFrames);
  }

  private static void writeSignalType(BitWriter bits, EncoderConfig config) {
    bits.flag(true); // video_signal_type_present_flag
    bits.bits(3, UNSPECIFIED_FORMAT);
    bits.flag(config.fullRange());
    int primaries = config.options().primaries().orElse(usualCode(config));
    int transfer = config.options().transfer().orElse(usualCode(config));
    int matrix = config.options().matrix().orElse(usualCode(config));
    boolean described =
        primaries != UNSPECIFIED || transfer != UNSPECIFIED || matrix != UNSPECIFIED;
    bits.flag(described);
    if (described) {
      bits.bits(8, primaries);
      bits.bits(8, transfer);
      bits.bits(8, matrix);
    }
  }

  private static int usualCode(EncoderConfig config) {
    return switch (config.matrix()) {
      case UNSPECIFIED -> UNSPECIFIED;
      case BT601 -> SMPTE_170M;
      case BT709 -> BT709;
    };
  }
}
