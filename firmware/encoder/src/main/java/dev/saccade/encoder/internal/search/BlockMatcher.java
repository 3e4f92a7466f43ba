package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.FixedPoint;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.InterPredictor;
import java.util.Arrays;

/**
 * Compares one block of the current macroblock with places in one reference, and keeps the best by
 * the biased metric: the difference, plus a bias that grows with the distance from the predicted
 * vector. Every search method works through it, so it also counts the search points.
 */
public final class BlockMatcher {
  /** The cost of a place that is out of reach. */
  public static final int REJECTED = 1 << 28;

  /** Search points are counted in 8x8 blocks. */
  public static final int UNITS_PER_POINT = 4;

  /** The published bias for each pixel from the predicted vector. */
  private static final int PUBLISHED_BIAS = 5;

  private static final int TABLE_SIZE = 2048;

  /** Bits, in quarters, that a vector's component costs by its distance from the prediction. */
  private static final short[] COMPONENT_BITS = new short[TABLE_SIZE];

  private static final short[] DISTANCES = new short[TABLE_SIZE];

  static {
    for (int i = 0; i < TABLE_SIZE; i++) {
      COMPONENT_BITS[i] = (short) (i == 0 ? 3 : 7 + (FixedPoint.log2(i + 1) + 16) / 32);
      DISTANCES[i] = (short) i;
    }
  }

  /** The best whole-pixel place so far, in pixels. */
  int wholeX;

  int wholeY;
  int wholeCost;

  /** The best place at any precision that has been tried as such. */
  int vector;

  int cost;

  private final Slice slice;
  private final Neighbours at;
  private final InterPredictor inter;
  private final byte[] scratch = new byte[Tile.SIZE];

  /** For each place modulo 16, the search that last tried it and which place it was. */
  private final long[] tried = new long[256];

  private final int[] triedCosts = new int[256];

  private ReferencePicture picture;
  private short[] biasTable = COMPONENT_BITS;
  private long search;
  private long units;
  private int biasWeight;
  private int lambda;
  private int step16;
  private int sourceAt;
  private int origin;
  private int width;
  private int height;
  private int area;

  /** Whether whole pixels are ranked by half of their rows. */
  private boolean rough;

  private int predicted;
  private int left;
  private int right;
  private int top;
  private int bottom;

  public BlockMatcher(Slice slice, Neighbours at, InterPredictor inter) {
    this.slice = slice;
    this.at = at;
    this.inter = inter;
    picture = slice.picture;
    Arrays.fill(tried, -1);
  }

  public void startMacroblock(int fineQp) {
    lambda = Qp.sadLambda(fineQp);
    step16 = Qp.step16(Qp.whole(fineQp));
    boolean published =
        slice.tools.has(Tool.CONSTANT_BIAS) && slice.tools.search() != SearchMethod.FULL;
    biasTable = published ? DISTANCES : COMPONENT_BITS;
    biasWeight = published ? PUBLISHED_BIAS : lambda;
    left = inter.leftmost();
    right = inter.rightmost();
    top = inter.topmost();
    bottom = inter.bottommost();
  }

  /** Begins a search for the block that starts at a quadrant. */
  public void start(
      ReferencePicture reference, int quadrant, int newWidth, int newHeight, int predictedVector) {
    picture = reference;
    width = newWidth;
    height = newHeight;
    area = (width * height) >> 6;
    rough =
        area == UNITS_PER_POINT
            && slice.tools.tuning().roughSad
            && slice.tools.search() != SearchMethod.FULL;
    predicted = predictedVector;
    sourceAt = at.tile + Tile.quadrant(quadrant);
    origin =
        reference.lumaAt(at.column * 16 + (quadrant & 1) * 8, at.row * 16 + (quadrant >> 1) * 8);
    search += 1L << 32;
    wholeCost = REJECTED;
    cost = REJECTED;
  }

  public int vector() {
    return vector;
  }

  public int cost() {
    return cost;
  }

  /** The lowest cost so far, at any precision. */
  int bestCost() {
    return Math.min(cost, wholeCost);
  }

  /** The price of a bit in SAD. */
  public int lambda() {
    return lambda;
  }

  /** So many quantiser steps, as a SAD. */
  public int steps(int count) {
    return (count * step16) >> 4;
  }

  int predicted() {
    return predicted;
  }

  /** Hands over the count of comparisons, in {@link #UNITS_PER_POINT}, and starts it again. */
  public long takeUnits() {
    long taken = units;
    units = 0;
    return taken;
  }

  /** What a vector's difference from its prediction costs, in quarters of a bit. */
  public static int quarterBits(int difference) {
    return lookUp(COMPONENT_BITS, Mv.x(difference), Mv.y(difference));
  }

  private static int lookUp(short[] table, int dx, int dy) {
    return table[Math.min(Math.abs(dx), TABLE_SIZE - 1)]
        + table[Math.min(Math.abs(dy), TABLE_SIZE - 1)];
  }

  public int bias(int candidate) {
    return bias(Mv.x(candidate), Mv.y(candidate));
  }

  private int bias(int x, int y) {
    return (biasWeight * lookUp(biasTable, x - Mv.x(predicted), y - Mv.y(predicted))) >> 2;
  }

  int wholeNearX(int candidate) {
    return Math.max(left, Math.min(right, (Mv.x(candidate) + 2) >> 2));
  }

  int wholeNearY(int candidate) {
    return Math.max(top, Math.min(bottom, (Mv.y(candidate) + 2) >> 2));
  }

  /** Tries the whole-pixel place within reach that is nearest to a vector. */
  public int tryNear(int candidate) {
    return tryWhole(wholeNearX(candidate), wholeNearY(candidate));
  }

  /** The cost of a whole-pixel place that this search has tried, or else {@link #REJECTED}. */
  int knownCost(int x, int y) {
    return hasTried(x, y) ? triedCosts[slot(x, y)] : REJECTED;
  }

  /** Whether this search has already tried a whole-pixel place. */
  boolean hasTried(int x, int y) {
    return tried[slot(x, y)] == key(x, y);
  }

  private static int slot(int x, int y) {
    return (y & 15) << 4 | (x & 15);
  }

  private long key(int x, int y) {
    return search | Integer.toUnsignedLong(Mv.of(x, y));
  }

  /** Returns the cost of a whole-pixel place, which is compared only the first time. */
  int tryWhole(int x, int y) {
    int slot = slot(x, y);
    if (hasTried(x, y)) {
      return triedCosts[slot];
    }
    if (!inReach(x, y)) {
      return REJECTED;
    }
    int total = (rough ? roughSad(x, y) : wholeSad(x, y)) + bias(4 * x, 4 * y);
    tried[slot] = key(x, y);
    triedCosts[slot] = total;
    if (total < wholeCost) {
      wholeCost = total;
      wholeX = x;
      wholeY = y;
    }
    return total;
  }

  boolean inReach(int x, int y) {
    return ((x - left) | (right - x) | (y - top) | (bottom - y)) >= 0;
  }

  int wholeSad(int x, int y) {
    units += area;
    return sad(picture.luma, origin + y * picture.stride + x, picture.stride);
  }

  private int roughSad(int x, int y) {
    units += area / 2;
    int place = origin + y * picture.stride + x;
    return slice
        .kernels
        .metrics()
        .roughSad16(slice.source.tiles, sourceAt, picture.luma, place, picture.stride);
  }

  private int sad(byte[] other, int otherAt, int stride) {
    Metrics metrics = slice.kernels.metrics();
    return width == 16
        ? metrics.sad16(slice.source.tiles, sourceAt, other, otherAt, stride, height)
        : metrics.sad8(slice.source.tiles, sourceAt, other, otherAt, stride, height);
  }

  /** Takes a place whose cost is already known, if it is the best. */
  public void offer(int candidate, int total) {
    if (total < cost) {
      cost = total;
      vector = candidate;
    }
  }

  /** Lets the best whole-pixel place compete with the finer ones. */
  void offerWhole() {
    int whole = Mv.of(4 * wholeX, 4 * wholeY);
    if (!rough) {
      offer(whole, wholeCost);
    } else if (wholeCost < cost && (whole != vector || cost == REJECTED)) {
      offer(whole, wholeSad(wholeX, wholeY) + bias(whole));
    }
  }

  /** Tries a vector at its own precision, by SAD. */
  public void tryExact(int candidate) {
    if (Mv.isWhole(candidate)) {
      tryNear(candidate);
    } else if (candidate != vector || cost == REJECTED) {
      if (inter.reaches(candidate)) {
        prepare(candidate);
        tryPrepared(Mv.x(candidate), Mv.y(candidate), false);
      }
    }
  }

  /** Makes ready the half pixels within a pixel of a vector. */
  void prepare(int candidate) {
    inter.prepare(picture, candidate);
  }

  /** Tries a place in quarter pixels, near a vector that was prepared. */
  void tryPrepared(int x, int y, boolean satd) {
    if (inReach(x >> 2, y >> 2)) {
      offer(Mv.of(x, y), difference(x, y, satd) + bias(x, y));
    }
  }

  /** The SAD or SATD at a place in quarter pixels. */
  int difference(int x, int y, boolean satd) {
    units += area;
    byte[] other = picture.luma;
    int stride = picture.stride;
    int first = InterPredictor.firstBlock(picture, origin, x, y);
    if (((x | y) & 1) != 0) {
      int second = InterPredictor.secondBlock(picture, origin, x, y);
      if (width == 16 && !satd) {
        return slice
            .kernels
            .metrics()
            .sadToMean16(slice.source.tiles, sourceAt, other, first, second, stride, height);
      }
      slice.kernels.interpolation().mean(other, first, other, second, stride, scratch, 0, height);
      other = scratch;
      first = 0;
      stride = Tile.STRIDE;
    }
    return measure(other, first, stride, satd);
  }

  /** The SAD or SATD of the current block against its place in a predicted tile. */
  int compareBlock(byte[] tile, boolean satd) {
    units += area;
    return measure(tile, sourceAt - at.tile, Tile.STRIDE, satd);
  }

  private int measure(byte[] other, int otherAt, int stride, boolean satd) {
    if (!satd) {
      return sad(other, otherAt, stride);
    }
    Metrics metrics = slice.kernels.metrics();
    return width == 16
        ? metrics.satd16(slice.source.tiles, sourceAt, other, otherAt, stride, height)
        : metrics.satd8(slice.source.tiles, sourceAt, other, otherAt, stride, height);
  }

  /** Counts a whole macroblock's SAD that was found elsewhere as a search point, and returns it. */
  public int counted(int sad) {
    units += UNITS_PER_POINT;
    return sad;
  }

  /** The SAD of the whole macroblock against a prediction; no search need have begun. */
  public int sadOf(byte[] tile) {
    units += UNITS_PER_POINT;
    return slice.kernels.metrics().sad16(slice.source.tiles, at.tile, tile, 0, Tile.STRIDE, 16);
  }
}
