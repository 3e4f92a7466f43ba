package dev.saccade.config;

import java.util.Map;

/** The {@code [encoder]} table. Its enums mirror the encoder's own, name for name. */
public record EncoderSettings(
    @Key(or = "balanced", doc = "How much CPU time and delay to spend on saving bits.")
        Preset preset,
    @Key(or = "high", doc = "The most that the stream may ask of a decoder.") Profile profile,
    @Key(
            or = "bitrate",
            doc =
                "`bitrate` holds the target; `capped` holds the QP while that fits the bitrate, so a still scene sends almost nothing; `qp` holds the QP at any cost.")
        RateControl rateControl,
    @Key(or = "2000", min = 1, max = 200_000, doc = "The target, or the cap, in kbit/s.")
        int bitrateKbps,
    @Key(
            or = "27",
            min = 0,
            max = 51,
            doc = "The base quantiser of `capped` and `qp`. Lower is finer.")
        int qp,
    @Key(or = "0", min = 0, max = 51, doc = "The lowest QP of any block.") int qpMin,
    @Key(
            or = "51",
            min = 0,
            max = 51,
            doc = "The highest QP of any block. Where it is not enough, frames are skipped.")
        int qpMax,
    @Key(
            or = "1000",
            min = 50,
            max = 10_000,
            doc = "The decoder's buffer, as its time to fill at the bitrate.")
        int bufferMs,
    @Key(
            or = "60",
            min = 1,
            max = 1_000_000,
            doc = "The frames from one key frame to the next; see `key_frames`.")
        int keyint,
    @Key(
            or = "periodic",
            doc =
                "`periodic` sends a key frame at each `keyint`. `adaptive` sends one there only if it fits the buffer with no visible fall in quality, and at the latest after ten times `keyint`; also at a scene cut. A request is always met.")
        KeyFrames keyFrames,
    @Key(
            or = "0",
            min = 0,
            max = 64,
            doc =
                "Encoding threads; 0 is as many as the frame rate needs, up to one for each core and four in all.")
        int threads,
    @Key(or = "auto", doc = "Which pixel kernels run. The stream is the same with each.")
        Kernels kernels,
    @Key(or = "predictive", doc = "The full-pixel motion search.") Search search,
    @Key(
            or = "true",
            doc =
                "Lowers the effort, before dropping frames, when they run late or the board is hot.")
        boolean governor,
    Map<Tool, Boolean> tools) {

  public EncoderSettings {
    if (qpMin > qpMax) {
      throw new InputException("encoder.qp_min must not be above encoder.qp_max");
    }
  }

  /** With periodic key frames. */
  public EncoderSettings(
      Preset preset,
      Profile profile,
      RateControl rateControl,
      int bitrateKbps,
      int qp,
      int qpMin,
      int qpMax,
      int bufferMs,
      int keyint,
      int threads,
      Kernels kernels,
      Search search,
      boolean governor,
      Map<Tool, Boolean> tools) {
    this(
        preset,
        profile,
        rateControl,
        bitrateKbps,
        qp,
        qpMin,
        qpMax,
        bufferMs,
        keyint,
        KeyFrames.PERIODIC,
        threads,
        kernels,
        search,
        governor,
        tools);
  }

  /** When the key-frame interval brings a key frame. */
  public enum KeyFrames {
    PERIODIC,
    ADAPTIVE
  }

  /** How much CPU time and delay the encoder may spend. */
  public enum Preset {
    FAST,
    BALANCED,
    QUALITY
  }

  /** The H.264 profile. */
  public enum Profile {
    BASELINE,
    MAIN,
    HIGH
  }

  /** What decides each frame's quantiser. */
  public enum RateControl {
    BITRATE,
    CAPPED,
    QP
  }

  /** Which pixel kernels run. */
  public enum Kernels {
    AUTO,
    SCALAR,
    VECTOR
  }

  /** The full-pixel motion search. */
  public enum Search {
    PREDICTIVE,
    ADAPTIVE,
    FULL
  }

  /** Each is a key of its own. Where it is unset, the preset decides. */
  public enum Tool {
    @Key(doc = "Arithmetic coding in place of CAVLC.")
    CABAC,
    @Key(doc = "The 8x8 transform, with Intra 8x8.")
    TRANSFORM_8X8,
    @Key(doc = "Intra 4x4 prediction.")
    INTRA_4X4,
    @Key(doc = "16x8, 8x16 and 8x8 motion partitions.")
    PARTITIONS,
    @Key(doc = "B-frames, which delay the output.")
    B_FRAMES,
    @Key(doc = "A second reference picture for P-frames.")
    SECOND_REFERENCE,
    @Key(doc = "The deblocking filter.")
    DEBLOCK,
    @Key(doc = "Ends the search at a good enough match.")
    EARLY_EXIT,
    @Key(doc = "The low-resolution pre-pass (US 10,187,655), and all that it feeds.")
    PREPASS,
    @Key(doc = "Temporal direct prediction without a search.")
    FAST_DIRECT,
    @Key(doc = "Tries partitions in the order that the neighbours suggest.")
    FAST_MODE_DECISION,
    @Key(doc = "Tries intra only when 16x16 wins.")
    INTRA_AFTER_16X16,
    @Key(doc = "A fixed bias toward near vectors, in place of their cost in bits.")
    CONSTANT_BIAS,
    @Key(doc = "SATD in place of SAD for sub-pixel and mode decisions.")
    SATD,
    @Key(doc = "Chooses between close modes by rate and distortion.")
    RD_DECISION,
    @Key(doc = "Chooses coefficient levels by rate and distortion.")
    TRELLIS,
    @Key(doc = "Drops lone small coefficients.")
    DECIMATE,
    @Key(doc = "A key frame at each scene cut. Needs the pre-pass.")
    SCENE_CUT,
    @Key(doc = "A QP cascade across P-frames.")
    QP_CASCADE,
    @Key(doc = "A lower QP where the picture lasts.")
    LASTING_BACKGROUND,
    @Key(doc = "Spends bits where errors show: flat areas and colour, before busy texture.")
    ADAPTIVE_QUANTISATION,
    @Key(doc = "In a calm scene every other P-frame is no reference, which saves CPU time.")
    DISPOSABLE_FRAMES
  }
}
