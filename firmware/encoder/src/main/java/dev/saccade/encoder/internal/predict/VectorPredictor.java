package dev.saccade.encoder.internal.predict;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;

/**
 * Motion vector prediction for one list (8.4.1.3). It holds a grid of 8x8 blocks, four wide and
 * three high, with the macroblock's own quadrants at the bottom middle.
 */
public final class VectorPredictor {
  private static final int UNAVAILABLE = -2;
  private static final int ABOVE_LEFT = 0;
  private static final int ABOVE = 1;
  private static final int ABOVE_RIGHT = 3;
  private static final int LEFT = 4;

  private final int list;
  private final int[] references = new int[12];
  private final int[] vectors = new int[12];

  /** The prediction for the whole macroblock in the nearest reference. */
  private int nearest;

  public VectorPredictor(int list) {
    this.list = list;
    references[7] = UNAVAILABLE;
    references[11] = UNAVAILABLE;
  }

  public void load(Neighbours around) {
    load(ABOVE, around.above(), 2);
    load(LEFT, around.left(), 1);
    load(ABOVE_RIGHT, around.aboveRight(), 2);
    if (references[ABOVE_RIGHT] == UNAVAILABLE) {
      load(ABOVE_LEFT, around.aboveLeft(), 3);
    }
    nearest =
        predict(LEFT, ABOVE, references[ABOVE_RIGHT] == UNAVAILABLE ? ABOVE_LEFT : ABOVE_RIGHT, 0);
  }

  /** Adds the neighbours that only partitions look at. */
  public void loadRest(Neighbours around) {
    load(ABOVE_LEFT, around.aboveLeft(), 3);
    load(ABOVE + 1, around.above(), 3);
    load(LEFT + 4, around.left(), 3);
  }

  private void load(int cell, Macroblock neighbour, int quadrant) {
    references[cell] =
        neighbour == Neighbours.ABSENT ? UNAVAILABLE : neighbour.reference(list, quadrant);
    vectors[cell] = neighbour.vector(list, quadrant);
  }

  /** Records one of the macroblock's own quadrants, for the partitions after it. */
  public void set(int quadrant, int reference, int vector) {
    references[cell(quadrant)] = reference;
    vectors[cell(quadrant)] = vector;
  }

  private static int cell(int quadrant) {
    return 5 + (quadrant >> 1) * 4 + (quadrant & 1);
  }

  public int left() {
    return vectors[LEFT];
  }

  public int above() {
    return vectors[ABOVE];
  }

  public int aboveRight() {
    return vectors[ABOVE_RIGHT];
  }

  /** The prediction for the whole macroblock. */
  public int whole(int reference) {
    return reference == 0 ? nearest : predict(Macroblock.INTER_16X16, 0, reference);
  }

  /** The prediction for the partition of an inter type that starts at a quadrant. */
  public int predict(int type, int quadrant, int reference) {
    int a = cell(quadrant) - 1;
    int b = a - 3;
    int c = b + Macroblock.partitionWidth(type) / 8;
    if (references[c] == UNAVAILABLE) {
      c = b - 1;
    }
    if (type == Macroblock.INTER_16X8 || type == Macroblock.INTER_8X16) {
      int favoured =
          type == Macroblock.INTER_16X8 ? (quadrant == 0 ? b : a) : (quadrant == 0 ? a : c);
      if (references[favoured] == reference) {
        return vectors[favoured];
      }
    }
    return predict(a, b, c, reference);
  }

  private int predict(int a, int b, int c, int reference) {
    boolean fromA = references[a] == reference;
    boolean fromB = references[b] == reference;
    boolean fromC = references[c] == reference;
    if ((references[b] == UNAVAILABLE && references[c] == UNAVAILABLE)
        || (fromA && !fromB && !fromC)) {
      return vectors[a];
    }
    if (!fromA && fromB != fromC) {
      return vectors[fromB ? b : c];
    }
    return Mv.median(vectors[a], vectors[b], vectors[c]);
  }

  /** 8.4.1.1: a neighbour that is missing or stands still forces the skip vector to zero. */
  public int skipVector() {
    return forcesZero(LEFT) || forcesZero(ABOVE) ? Mv.ZERO : nearest;
  }

  private boolean forcesZero(int cell) {
    return references[cell] == UNAVAILABLE || (references[cell] == 0 && vectors[cell] == Mv.ZERO);
  }

  /** 8.4.1.2.2: the lowest reference index that a neighbour uses, or -1. */
  int lowestReference() {
    int c = references[ABOVE_RIGHT] == UNAVAILABLE ? ABOVE_LEFT : ABOVE_RIGHT;
    int lowest =
        Math.min(references[LEFT] & 255, Math.min(references[ABOVE] & 255, references[c] & 255));
    return lowest < 128 ? lowest : -1;
  }
}
