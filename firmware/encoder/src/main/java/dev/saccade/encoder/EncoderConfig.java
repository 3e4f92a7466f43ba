package dev.saccade.encoder;

import dev.saccade.encoder.internal.Ranges;
import dev.saccade.encoder.internal.picture.Toolset;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;

/** An encoder's immutable, validated settings. */
public record EncoderConfig(
    int width,
    int height,
    int frameRateNumerator,
    int frameRateDenominator,
    boolean fullRange,
    ColorMatrix matrix,
    Preset preset,
    Profile profile,
    RateMode rateMode,
    int qp,
    int minQp,
    int maxQp,
    int bitrateKbps,
    int bufferMillis,
    int keyint,
    int threads,
    KernelChoice kernels,
    SearchMethod search,
    Map<Tool, Boolean> tools,
    EncoderOptions options) {

  /** The longest side, in pixels. */
  public static final int MAX_SIDE = 8192;

  /** The largest picture, in pixels. */
  public static final int MAX_PIXELS = 4096 * 4096;

  /** The highest target bitrate. */
  public static final int MAX_BITRATE_KBPS = 200_000;

  /** The longest key-frame interval, in frames. */
  public static final int MAX_KEYINT = 1_000_000;

  /** Throws an {@link IllegalArgumentException} whose message is fit to show to a user. */
  public EncoderConfig {
    String size = "a picture of " + width + "x" + height;
    if (width <= 0 || height <= 0 || width % 2 != 0 || height % 2 != 0) {
      throw new IllegalArgumentException(size + " cannot be coded: use even sides above zero");
    }
    if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
      throw new IllegalArgumentException(
          size + " is past the limit of 8192 a side and 4096x4096 in area: scale it down");
    }
    Ranges.require("the frame rate's numerator", frameRateNumerator, 1, 1 << 30);
    Ranges.require("the frame rate's denominator", frameRateDenominator, 1, 1 << 30);
    Ranges.require("the QP", qp, 0, 51);
    Ranges.require("the lowest QP", minQp, 0, 51);
    Ranges.require("the highest QP", maxQp, minQp, 51);
    Ranges.require("the bitrate in kbit/s", bitrateKbps, 1, MAX_BITRATE_KBPS);
    Ranges.require("the buffer in ms", bufferMillis, 50, 10_000);
    Ranges.require("the key-frame interval", keyint, 1, MAX_KEYINT);
    Ranges.require("the number of threads", threads, 0, 64);
    tools = Map.copyOf(tools);
  }

  /** With every option at its default. */
  public EncoderConfig(
      int width,
      int height,
      int frameRateNumerator,
      int frameRateDenominator,
      boolean fullRange,
      ColorMatrix matrix,
      Preset preset,
      Profile profile,
      RateMode rateMode,
      int qp,
      int minQp,
      int maxQp,
      int bitrateKbps,
      int bufferMillis,
      int keyint,
      int threads,
      KernelChoice kernels,
      SearchMethod search,
      Map<Tool, Boolean> tools) {
    this(
        width,
        height,
        frameRateNumerator,
        frameRateDenominator,
        fullRange,
        matrix,
        preset,
        profile,
        rateMode,
        qp,
        minQp,
        maxQp,
        bitrateKbps,
        bufferMillis,
        keyint,
        threads,
        kernels,
        search,
        tools,
        EncoderOptions.DEFAULTS);
  }

  /** Whether there may be B-frames, so that frames come out late and in another order. */
  public boolean reordersFrames() {
    return Toolset.of(this, Encoder.FULL_EFFORT).has(Tool.B_FRAMES);
  }

  /** Starts from 30 frames a second, the balanced preset, QP 27 and a key frame every 60. */
  public static Builder builder(int width, int height) {
    return new Builder(width, height);
  }

  /** Collects settings; {@link #build} validates them. */
  public static final class Builder {
    private final int width;
    private final int height;
    private final Map<Tool, Boolean> tools = new EnumMap<>(Tool.class);
    private int frameRateNumerator = 30;
    private int frameRateDenominator = 1;
    private boolean fullRange;
    private ColorMatrix matrix = ColorMatrix.UNSPECIFIED;
    private Preset preset = Preset.BALANCED;
    private Profile profile = Profile.HIGH;
    private RateMode rateMode = RateMode.QP;
    private int qp = 27;
    private int minQp = 0;
    private int maxQp = 51;
    private int bitrateKbps = 2000;
    private int bufferMillis = 1000;
    private int keyint = 60;
    private int threads = 1;
    private KernelChoice kernels = KernelChoice.AUTO;
    private SearchMethod search = SearchMethod.PREDICTIVE;
    private KeyFrames keyFrames = KeyFrames.PERIODIC;
    private int pixelWidth = 1;
    private int pixelHeight = 1;
    private OptionalInt primaries = OptionalInt.empty();
    private OptionalInt transfer = OptionalInt.empty();
    private OptionalInt matrixCode = OptionalInt.empty();

    private Builder(int width, int height) {
      this.width = width;
      this.height = height;
    }

    public Builder frameRate(int numerator, int denominator) {
      frameRateNumerator = numerator;
      frameRateDenominator = denominator;
      return this;
    }

    public Builder color(boolean fullRange, ColorMatrix matrix) {
      this.fullRange = fullRange;
      this.matrix = matrix;
      return this;
    }

    /** The colours as ITU-T H.273 codes, such as 9, 18, 9 for HLG, in place of the matrix's own. */
    public Builder colorCodes(int primaries, int transfer, int matrix) {
      this.primaries = OptionalInt.of(primaries);
      this.transfer = OptionalInt.of(transfer);
      matrixCode = OptionalInt.of(matrix);
      return this;
    }

    /** The shape of one pixel, such as 20:11; each from 1 to 65,535. */
    public Builder pixelAspect(int pixelWidth, int pixelHeight) {
      this.pixelWidth = pixelWidth;
      this.pixelHeight = pixelHeight;
      return this;
    }

    public Builder keyFrames(KeyFrames keyFrames) {
      this.keyFrames = keyFrames;
      return this;
    }

    public Builder preset(Preset preset) {
      this.preset = preset;
      return this;
    }

    public Builder profile(Profile profile) {
      this.profile = profile;
      return this;
    }

    /** Selects {@link RateMode#QP}. The encoder offsets this base by frame and block. */
    public Builder qp(int qp) {
      this.qp = qp;
      rateMode = RateMode.QP;
      return this;
    }

    /** Selects {@link RateMode#BITRATE}. */
    public Builder bitrate(int kbps) {
      bitrateKbps = kbps;
      rateMode = RateMode.BITRATE;
      return this;
    }

    /** Selects {@link RateMode#CAPPED}. */
    public Builder cappedQuality(int qp, int maxKbps) {
      this.qp = qp;
      bitrateKbps = maxKbps;
      rateMode = RateMode.CAPPED;
      return this;
    }

    /** The decoder's buffer, as the time that it takes to fill at the bitrate. */
    public Builder bufferMillis(int millis) {
      bufferMillis = millis;
      return this;
    }

    /** Bounds every block's QP. Where the highest is not enough, frames are skipped. */
    public Builder qpRange(int lowest, int highest) {
      minQp = lowest;
      maxQp = highest;
      return this;
    }

    /** The frames from one key frame to the next; see {@link KeyFrames}. */
    public Builder keyint(int frames) {
      keyint = frames;
      return this;
    }

    /**
     * The number of threads, the caller's included; 0 is as many as keep up with the frames, up to
     * the cores or four.
     */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    public Builder kernels(KernelChoice kernels) {
      this.kernels = kernels;
      return this;
    }

    public Builder search(SearchMethod search) {
      this.search = search;
      return this;
    }

    /** Overrides the preset's choice for one tool. */
    public Builder tool(Tool tool, boolean on) {
      tools.put(tool, on);
      return this;
    }

    public EncoderConfig build() {
      return new EncoderConfig(
          width,
          height,
          frameRateNumerator,
          frameRateDenominator,
          fullRange,
          matrix,
          preset,
          profile,
          rateMode,
          qp,
          minQp,
          maxQp,
          bitrateKbps,
          bufferMillis,
          keyint,
          threads,
          kernels,
          search,
          tools,
          new EncoderOptions(
              new EncoderOptions.Values(
                  keyFrames, pixelWidth, pixelHeight, primaries, transfer, matrixCode)));
    }
  }
}
