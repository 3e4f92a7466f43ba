package dev.saccade.encoder;

import dev.saccade.encoder.internal.Ranges;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The settings that only {@link EncoderConfig.Builder} sets. It has no public constructor, so it
 * can gain more without breaking a caller.
 */
public final class EncoderOptions {

  static final EncoderOptions DEFAULTS =
      new EncoderOptions(
          new Values(
              KeyFrames.PERIODIC,
              1,
              1,
              OptionalInt.empty(),
              OptionalInt.empty(),
              OptionalInt.empty()));

  private static final int MOST_ASPECT = 0xFFFF;

  record Values(
      KeyFrames keyFrames,
      int pixelWidth,
      int pixelHeight,
      OptionalInt primaries,
      OptionalInt transfer,
      OptionalInt matrix) {
    Values {
      Ranges.require("a pixel's width", pixelWidth, 1, MOST_ASPECT);
      Ranges.require("a pixel's height", pixelHeight, 1, MOST_ASPECT);
      primaries.ifPresent(code -> Ranges.require("the colour primaries' code", code, 0, 255));
      transfer.ifPresent(code -> Ranges.require("the transfer function's code", code, 0, 255));
      matrix.ifPresent(code -> Ranges.require("the colour matrix's code", code, 0, 255));
      int common = commonFactor(pixelWidth, pixelHeight);
      pixelWidth /= common;
      pixelHeight /= common;
    }
  }

  private static int commonFactor(int a, int b) {
    return b == 0 ? a : commonFactor(b, a % b);
  }

  private final Values values;

  EncoderOptions(Values values) {
    this.values = values;
  }

  public KeyFrames keyFrames() {
    return values.keyFrames();
  }

  /** A pixel's width and height, in lowest terms. */
  public int pixelWidth() {
    return values.pixelWidth();
  }

  public int pixelHeight() {
    return values.pixelHeight();
  }

  /** H.273's ColourPrimaries. Without it, this and the next two follow {@link ColorMatrix}. */
  public OptionalInt primaries() {
    return values.primaries();
  }

  /** H.273's TransferCharacteristics. */
  public OptionalInt transfer() {
    return values.transfer();
  }

  /** H.273's MatrixCoefficients. */
  public OptionalInt matrix() {
    return values.matrix();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EncoderOptions options && values.equals(options.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
