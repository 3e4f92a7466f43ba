package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.internal.picture.FixedPoint;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the QP where the picture lasts. An error that coding leaves in place is inherited by the
 * next frame, and the one after; where that has been so, it is likely to go on, and removing the
 * error once pays many times. Each macroblock hands its record on along its vector. Looking back in
 * place of ahead keeps the encoder free of delay.
 */
public final class LastingBackground {
  /** All of an error, in {@link Macroblock#lasting}. */
  public static final int WHOLE = 1 << 14;

  private static final int SHARE_SHIFT = 6;
  private static final int MOST_FRAMES = 128;

  /** What is assumed of a new scene, in 128ths. */
  private static final int PRIOR = 111;

  /** The records are means over about so many P pictures. */
  private static final int MEMORY = 4;

  /** A block that moves no further than this, in quarter pixels, stands still. */
  private static final int STILL = 2;

  /** The most heirs that are counted on; more where the next key frame is a long wait away. */
  private static final int HORIZON = 40;

  private static final int LONG_HORIZON = 200;

  private static final int LONG_WAIT = 100;

  private final Geometry geometry;

  /** The fine QP offset by the share of errors that lasts, and by the frames left in view. */
  private final int[] byShare = new int[(WHOLE >> SHARE_SHIFT) + 1];

  private final int[] byFrames = new int[MOST_FRAMES + 1];
  private @Nullable ReferencePicture last;
  private int observed;
  private int strength;
  private int usualHeirs;
  private int movingShare;

  public LastingBackground(Geometry geometry) {
    this.geometry = geometry;
  }

  /** The last I or P reference of this scene. */
  public @Nullable ReferencePicture last() {
    return last;
  }

  /** For a new scene. */
  public void forget() {
    last = null;
    observed = 0;
  }

  /** Takes the records of an I or P picture that was sent. */
  public void observe(ReferencePicture picture) {
    last = picture;
    observed = Math.min(observed + (picture.referenceDistance > 0 ? 1 : 0), MEMORY - 1);
  }

  /** Gets ready for a picture. The strength is in sixteenths of a QP for each doubling of heirs. */
  public void prepare(Tuning newTuning, int newStrength, int framesLeft) {
    usualHeirs = newTuning.usualHeirs;
    movingShare = newTuning.movingShare;
    strength = newStrength;
    if (strength == 0) {
      return;
    }
    long horizon = Math.min(framesLeft > LONG_WAIT ? LONG_HORIZON : HORIZON, framesLeft);
    for (int share = 0; share < byShare.length; share++) {
      // Close to the sum of share^k over the horizon, in 256ths.
      byShare[share] = offsetFor(256 * horizon * share / (256 + horizon * (256 - share)));
    }
    for (int frames = 0; frames < byFrames.length; frames++) {
      byFrames[frames] = offsetFor(256L * frames);
    }
  }

  private int offsetFor(long heirs) {
    int doublings = FixedPoint.log2(256 + heirs) - 8 * 256;
    return Math.min(0, (usualHeirs - doublings) * strength * Qp.FINE / (16 * 256));
  }

  /** The fine QP offset of a macroblock, if it moves on as its place did in the last picture. */
  public int offset(Neighbours at) {
    if (strength == 0) {
      return 0;
    }
    int vector = last == null ? Mv.ZERO : last.macroblocks[at.index].searchVector;
    int offset = byShare[record(at, vector) >> SHARE_SHIFT];
    if (last == null || vector == Mv.ZERO) {
      return offset;
    }
    int frames =
        Math.min(
            framesInView(at.column, geometry.columns(), Mv.x(vector)),
            framesInView(at.row, geometry.rows(), Mv.y(vector)));
    return Math.max(
        offset, byFrames[Math.min(MOST_FRAMES, frames * Math.max(1, last.referenceDistance))]);
  }

  /** The scene moves against its vector, toward one edge of the picture. */
  private static int framesInView(int place, int places, int component) {
    int quarters = 64 * (component > 0 ? place : places - 1 - place) + 32;
    return component == 0 ? MOST_FRAMES : quarters / Math.abs(component);
  }

  /** The record of the place in the last picture that a vector points to. */
  public int record(Neighbours at, int vector) {
    if (last == null) {
      return PRIOR * WHOLE / 128;
    }
    if (vector == Mv.ZERO) {
      return last.macroblocks[at.index].lasting;
    }
    int column = moved(at.column, Mv.x(vector), geometry.columns());
    int row = moved(at.row, Mv.y(vector), geometry.rows());
    return last.macroblocks[row * geometry.columns() + column].lasting;
  }

  private static int moved(int place, int component, int places) {
    return Math.max(0, Math.min(places - 1, place + ((component + 32) >> 6)));
  }

  /** A P macroblock's record, given the share of its prediction's error that it left in place. */
  public int update(Neighbours at, int vector, int inherited) {
    int before = record(at, vector);
    // Between pixels, each prediction blurs what it copies.
    int kept = Mv.distance(vector, Mv.ZERO) <= STILL ? inherited : (inherited * movingShare) >> 7;
    return before + (kept - before) / (observed + 1);
  }
}
