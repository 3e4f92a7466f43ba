package dev.saccade.hal;

import dev.saccade.hal.VideoFormat.Matrix;

/** What the samples' colours mean, as the code points of ITU-T H.273, which H.264 shares. */
public record ColorTags(int primaries, int transfer, int matrix) {
  /** The code that says nothing, in each of the three tables. */
  public static final int UNSPECIFIED = 2;

  private static final int BT709 = 1;
  private static final int BT470BG = 5;
  private static final int SMPTE170M = 6;
  private static final int MAX_CODE = 255;

  /** Throws an {@link IllegalArgumentException} whose message is fit to show to a user. */
  public ColorTags {
    if (Math.min(primaries, Math.min(transfer, matrix)) < 0
        || Math.max(primaries, Math.max(transfer, matrix)) > MAX_CODE) {
      throw new IllegalArgumentException("colour tags must be codes from 0 to " + MAX_CODE);
    }
  }

  /** The matrix, with the primaries and transfer that usually go with it. */
  public static ColorTags of(Matrix matrix) {
    int code =
        switch (matrix) {
          case UNSPECIFIED -> UNSPECIFIED;
          case BT601 -> SMPTE170M;
          case BT709 -> BT709;
        };
    return new ColorTags(code, code, code);
  }

  /** The matrix by name; {@code UNSPECIFIED} also for one that has none, such as BT.2020's. */
  public Matrix namedMatrix() {
    return switch (matrix) {
      case BT709 -> Matrix.BT709;
      case BT470BG, SMPTE170M -> Matrix.BT601;
      default -> Matrix.UNSPECIFIED;
    };
  }
}
