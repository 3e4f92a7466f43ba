package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.RateMode;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import java.util.List;

/** The parameter sets (7.3.2) and the slice header (7.3.3). */
public final class Headers {
  private static final int FRAME_NUM_BITS = 8;
  public static final int FRAME_NUM_MASK = (1 << FRAME_NUM_BITS) - 1;

  /** Wide enough for a long run of skipped frames between two that are coded. */
  private static final int ORDER_COUNT_BITS = 16;

  private static final int INITIAL_QP = 26;

  private static final int BASELINE_PROFILE = 66;
  private static final int MAIN_PROFILE = 77;
  private static final int HIGH_PROFILE = 100;

  /** constraint_set0_flag and constraint_set1_flag. */
  private static final int OBEYS_BASELINE = 0x80;

  private static final int OBEYS_MAIN = 0x40;

  private final EncoderConfig config;
  private final Geometry geometry;
  private final boolean cabac;
  private final boolean bFrames;
  private final boolean high;
  private final int storedFrames;
  private final BitWriter bits = new BitWriter();
  private Level level;
  private int idrCount;
  private long idrIndex;

  public Headers(EncoderConfig config, Geometry geometry, Toolset tools, int storedFrames) {
    this.config = config;
    this.geometry = geometry;
    this.storedFrames = storedFrames;
    cabac = tools.has(Tool.CABAC);
    bFrames = tools.has(Tool.B_FRAMES);
    high = tools.has(Tool.TRANSFORM_8X8);
    level = levelFor(config.bitrateKbps());
  }

  public Level level() {
    return level;
  }

  /** From the next key frame, names a higher level if a new bitrate needs one. */
  public void allowBitrate(int kbps) {
    Level needed = levelFor(kbps);
    if (needed.idc() > level.idc()) {
      level = needed;
    }
  }

  private Level levelFor(int bitrateKbps) {
    int kbps = config.rateMode() == RateMode.QP ? 0 : bitrateKbps;
    long rate =
        Math.ceilDiv(
            (long) geometry.macroblocks() * config.frameRateNumerator(),
            config.frameRateDenominator());
    return Level.lowestFor(
        geometry, rate, decoderFrames(), kbps, (long) kbps * config.bufferMillis() / 1000);
  }

  /** A B-frame that is no reference may still have to wait for its turn. */
  private int decoderFrames() {
    return storedFrames + (bFrames ? 1 : 0);
  }

  /** Notes that a key frame went out, which the pictures after it count from. */
  public void keyFrameSent(long displayIndex) {
    idrCount++;
    idrIndex = displayIndex;
  }

  public void writeParameterSets(AccessUnit out) {
    bits.reset();
    writeSequenceParameters();
    out.add(AccessUnit.VITAL, AccessUnit.SPS, bits);
    bits.reset();
    writePictureParameters();
    out.add(AccessUnit.VITAL, AccessUnit.PPS, bits);
  }

  private void writeSequenceParameters() {
    boolean baseline = !high && !cabac && !bFrames;
    bits.bits(8, high ? HIGH_PROFILE : baseline ? BASELINE_PROFILE : MAIN_PROFILE);
    bits.bits(8, high ? 0 : baseline ? OBEYS_BASELINE | OBEYS_MAIN : OBEYS_MAIN);
    bits.bits(8, level.idc());
    bits.unsigned(0); // seq_parameter_set_id
    if (high) {
      bits.unsigned(1); // 4:2:0
      bits.unsigned(0); // 8-bit luma
      bits.unsigned(0); // 8-bit chroma
      bits.bits(2, 0); // no transform bypass, no scaling matrices
    }
    bits.unsigned(FRAME_NUM_BITS - 4);
    bits.unsigned(bFrames ? 0 : 2); // pic_order_cnt_type
    if (bFrames) {
      bits.unsigned(ORDER_COUNT_BITS - 4);
    }
    bits.unsigned(storedFrames);
    bits.flag(false); // gaps_in_frame_num_value_allowed_flag
    bits.unsigned(geometry.columns() - 1);
    bits.unsigned(geometry.rows() - 1);
    bits.flag(true); // frame_mbs_only_flag
    bits.flag(true); // direct_8x8_inference_flag
    writeCropping();
    bits.flag(true); // vui_parameters_present_flag
    Usability.write(bits, config, decoderFrames());
    bits.finish();
  }

  private void writeCropping() {
    int right = geometry.columns() * 16 - geometry.width();
    int bottom = geometry.rows() * 16 - geometry.height();
    bits.flag(right + bottom > 0);
    if (right + bottom > 0) {
      bits.unsigned(0);
      bits.unsigned(right / 2);
      bits.unsigned(0);
      bits.unsigned(bottom / 2);
    }
  }

  private void writePictureParameters() {
    bits.unsigned(0); // pic_parameter_set_id
    bits.unsigned(0); // seq_parameter_set_id
    bits.flag(cabac);
    bits.flag(false); // bottom_field_pic_order_in_frame_present_flag
    bits.unsigned(0); // one slice group
    bits.unsigned(0); // one reference in list 0 by default
    bits.unsigned(0); // and in list 1
    bits.bits(3, 0); // no weighted prediction
    bits.signed(INITIAL_QP - 26);
    bits.signed(0); // pic_init_qs_minus26
    bits.signed(Qp.CHROMA_OFFSET);
    bits.flag(true); // deblocking_filter_control_present_flag
    bits.bits(2, 0); // no constrained intra prediction, no redundant pictures
    if (high) {
      bits.flag(true); // transform_8x8_mode_flag
      bits.flag(false); // pic_scaling_matrix_present_flag
      bits.signed(Qp.CHROMA_OFFSET);
    }
    bits.finish();
  }

  /**
   * Writes a slice's header.
   *
   * @param stored how many reference pictures the decoder holds
   * @param retired those of them that no later picture uses
   */
  public void writeSliceHeader(
      BitWriter out, Slice slice, int stored, List<ReferencePicture> retired) {
    boolean idr = slice.type == Slice.I;
    out.unsigned(0); // first_mb_in_slice
    out.unsigned(slice.type + 5);
    out.unsigned(0); // pic_parameter_set_id
    out.bits(FRAME_NUM_BITS, slice.picture.frameNum);
    if (idr) {
      out.unsigned(idrCount & 15);
    }
    if (bFrames) {
      long order = idr ? 0 : 2 * (slice.picture.displayIndex - idrIndex);
      out.bits(ORDER_COUNT_BITS, (int) order & ((1 << ORDER_COUNT_BITS) - 1));
    }
    if (slice.type == Slice.B) {
      out.flag(!slice.tools.has(Tool.FAST_DIRECT)); // direct_spatial_mv_pred_flag
    }
    if (idr) {
      out.bits(2, 0); // earlier pictures are still shown; not long-term
    } else {
      writeLists(out, slice, stored);
      if (slice.isReference) {
        writeRetirements(out, slice, stored, retired);
      }
      if (cabac) {
        out.unsigned(0); // cabac_init_idc
      }
    }
    out.signed(slice.qp - INITIAL_QP);
    boolean deblock = slice.tools.has(Tool.DEBLOCK);
    out.unsigned(deblock ? 0 : 1);
    if (deblock) {
      out.signed(Qp.FILTER_OFFSET / 2); // slice_alpha_c0_offset_div2
      out.signed(Qp.FILTER_OFFSET / 2); // slice_beta_offset_div2
    }
  }

  /** Names each reference outright, unless there is only one to choose from. */
  private static void writeLists(BitWriter out, Slice slice, int stored) {
    int lists = slice.type == Slice.B ? 2 : 1;
    out.flag(slice.count(0) > 1); // num_ref_idx_active_override_flag
    for (int list = 0; list < lists && slice.count(0) > 1; list++) {
      out.unsigned(slice.count(list) - 1);
    }
    for (int list = 0; list < lists; list++) {
      out.flag(stored > 1);
      if (stored > 1) {
        int previousAge = 0;
        for (int i = 0; i < slice.count(list); i++) {
          int age = age(slice.picture, slice.reference(list, i).picture);
          out.unsigned(age > previousAge ? 0 : 1); // modification_of_pic_nums_idc
          out.unsigned(Math.abs(age - previousAge) - 1);
          previousAge = age;
        }
        out.unsigned(3);
      }
    }
  }

  private void writeRetirements(
      BitWriter out, Slice slice, int stored, List<ReferencePicture> retired) {
    boolean slidingWindowDoes = retired.isEmpty() || (storedFrames == 1 && stored == 1);
    out.flag(!slidingWindowDoes);
    if (!slidingWindowDoes) {
      for (int i = 0; i < retired.size(); i++) {
        out.unsigned(1); // memory_management_control_operation: no longer a reference
        out.unsigned(age(slice.picture, retired.get(i)) - 1);
      }
      out.unsigned(0);
    }
  }

  /** How many reference pictures later than another one picture was coded. */
  public static int age(ReferencePicture picture, ReferencePicture other) {
    return (picture.frameNum - other.frameNum) & FRAME_NUM_MASK;
  }
}
