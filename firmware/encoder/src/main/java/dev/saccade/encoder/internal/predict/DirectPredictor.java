package dev.saccade.encoder.internal.predict;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;

/** The motion that a B macroblock gets for free (8.4.1.2), with direct_8x8_inference. */
public final class DirectPredictor {
  private DirectPredictor() {}

  /** Takes the neighbours' motion, but stands still where the co-located block did. */
  public static void spatial(Slice slice, int index, VectorPredictor[] predictors, Macroblock out) {
    Macroblock colocated = slice.reference(1, 0).picture.macroblocks[index];
    boolean alone = predictors[0].lowestReference() < 0 && predictors[1].lowestReference() < 0;
    for (int list = 0; list < 2; list++) {
      int reference = alone ? 0 : predictors[list].lowestReference();
      if (reference < 0) {
        continue;
      }
      int vector = alone ? Mv.ZERO : predictors[list].whole(reference);
      out.setMotion(list, reference, vector, 0);
      for (int quadrant = 0; quadrant < 4 && reference == 0 && vector != Mv.ZERO; quadrant++) {
        int used = usedList(colocated, quadrant);
        if (colocated.reference(used, quadrant) == 0
            && Mv.distance(colocated.vector(used, quadrant), Mv.ZERO) <= 1) {
          out.setMotion(list, quadrant, 0, Mv.ZERO, 0);
        }
      }
    }
  }

  /**
   * Splits the co-located block's vector in two at the current picture.
   *
   * @return false when that block's reference is not in list 0, so that direct cannot be used
   */
  public static boolean temporal(Slice slice, int index, Macroblock out) {
    ReferencePicture future = slice.reference(1, 0).picture;
    Macroblock colocated = future.macroblocks[index];
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int used = usedList(colocated, quadrant);
      int theirs = colocated.reference(used, quadrant);
      int reference =
          theirs < 0 ? 0 : findInList0(slice, future.referenceIndexes[2 * used + theirs]);
      if (reference < 0) {
        return false;
      }
      int whole = colocated.vector(used, quadrant);
      int forward = Mv.scaled(whole, scaleFactor(slice, reference));
      out.setMotion(0, quadrant, reference, forward, 0);
      out.setMotion(1, quadrant, 0, Mv.minus(forward, whole), 0);
    }
    return true;
  }

  private static int usedList(Macroblock macroblock, int quadrant) {
    return macroblock.reference(0, quadrant) >= 0 ? 0 : 1;
  }

  private static int findInList0(Slice slice, long displayIndex) {
    for (int i = 0; i < slice.count(0); i++) {
      if (slice.reference(0, i).picture.displayIndex == displayIndex) {
        return i;
      }
    }
    return -1;
  }

  /** DistScaleFactor. Picture order counts run at twice the display index. */
  private static int scaleFactor(Slice slice, int reference) {
    int back = slice.reference(0, reference).distance;
    int tb = Math.min(2 * back, 127);
    int td = Math.min(2 * (back - slice.reference(1, 0).distance), 127);
    return Math.clamp((tb * ((16384 + td / 2) / td) + 32) >> 6, -1024, 1023);
  }
}
