package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import org.jspecify.annotations.Nullable;

/** Marks what moves against the rest of the picture, and the trail that it leaves. */
public final class Activity {
  static final int FULL = 256;

  /** In quarter pixels. To this comes twice the camera's own motion, which is never uniform. */
  private static final int TOLERANCE = 2;

  /** Sixteenths of the mark that are left after each picture at rest. */
  private static final int FADE = 14;

  private Activity() {}

  /** The mark of a macroblock's place in the last picture. */
  public static short before(@Nullable ReferencePicture last, Neighbours at) {
    return last == null ? 0 : last.macroblocks[at.index].activity;
  }

  /** The mark of a P macroblock that was just decided. */
  public static short after(ReferencePicture last, Neighbours at) {
    Macroblock coded = at.current();
    int tolerance = TOLERANCE + 2 * Mv.distance(last.globalVector, Mv.ZERO);
    boolean moves =
        coded.isIntra() || Mv.distance(coded.searchVector, last.globalVector) > tolerance;
    return (short) (moves ? FULL : (before(last, at) * FADE) >> 4);
  }
}
