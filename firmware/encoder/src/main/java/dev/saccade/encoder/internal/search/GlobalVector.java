package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Tally;

/** The image-based global vector: the mean of a picture's vectors that matched well. */
public final class GlobalVector {
  /** A good match is under the picture's mean SAD plus this. */
  private static final int MARGIN = 500;

  private GlobalVector() {}

  /** Sets a coded picture's global vector and mean SAD. */
  public static void measure(ReferencePicture picture, Tally tally) {
    picture.meanSad = (int) (tally.sad / picture.macroblocks.length);
    long x = 0;
    long y = 0;
    int count = 0;
    for (Macroblock macroblock : picture.macroblocks) {
      if (!macroblock.isIntra() && macroblock.searchSad < picture.meanSad + MARGIN) {
        x += Mv.x(macroblock.searchVector);
        y += Mv.y(macroblock.searchVector);
        count++;
      }
    }
    picture.globalVector = count == 0 ? Mv.ZERO : Mv.of(mean(x, count), mean(y, count));
  }

  private static int mean(long sum, int count) {
    return (int) Math.floorDiv(sum + count / 2, count);
  }
}
