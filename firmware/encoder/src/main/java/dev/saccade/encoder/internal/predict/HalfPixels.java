package dev.saccade.encoder.internal.predict;

import static dev.saccade.encoder.internal.kernel.Interpolation.PATCH_HEIGHT;
import static dev.saccade.encoder.internal.kernel.Interpolation.PATCH_WIDTH;

import dev.saccade.encoder.internal.kernel.Interpolation;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import org.jspecify.annotations.Nullable;

/** Has half pixels made for one thread. Most requests fall in the patches of the one before. */
final class HalfPixels {
  private final Slice slice;
  private final short[] scratch = new short[Interpolation.PATCH_SCRATCH];

  private @Nullable ReferencePicture known;
  private int knownLeft;
  private int knownTop;
  private int knownRight;
  private int knownBottom;

  HalfPixels(Slice slice) {
    this.slice = slice;
  }

  /** Before the references can have changed. */
  void forget() {
    known = null;
  }

  /** Makes a rectangle valid, both corners included. */
  void need(ReferencePicture picture, int left, int top, int right, int bottom) {
    int inside =
        (left - knownLeft) | (top - knownTop) | (knownRight - right) | (knownBottom - bottom);
    if (inside < 0 || picture != known) {
      picture.needHalfPixels(left, top, right, bottom, slice.kernels.interpolation(), scratch);
      known = picture;
      knownLeft = left & -PATCH_WIDTH;
      knownTop = top & -PATCH_HEIGHT;
      knownRight = right | (PATCH_WIDTH - 1);
      knownBottom = bottom | (PATCH_HEIGHT - 1);
    }
  }
}
