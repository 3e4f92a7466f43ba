package dev.saccade.encoder.internal.rate;

/**
 * A picture's rank by how much later pictures lean on it. Bits spent on a low layer are inherited
 * by the pictures above it, so it gets the lower QP.
 */
public final class Layer {
  public static final int KEY = 0;

  /** Every fourth P picture of a cascade. */
  public static final int ANCHOR = 1;

  public static final int MIDDLE = 2;
  public static final int TOP = 3;

  /** Every P picture, when there is no cascade. */
  public static final int FLAT = 4;

  /** A P picture that B pictures lean on. */
  public static final int GROUP_LEAD = 5;

  public static final int B_REFERENCE = 6;
  public static final int B_LEAF = 7;

  /** In place of {@link #TOP}: a P picture that is no reference. */
  public static final int DISPOSABLE = 8;

  public static final int COUNT = 9;

  private Layer() {}

  /** The layer of the n-th P picture after a key frame, in a cascade. */
  public static int inCascade(int n, boolean disposable) {
    return n % 4 == 0 ? ANCHOR : n % 2 == 0 ? MIDDLE : disposable ? DISPOSABLE : TOP;
  }

  /** Whether it lies between the anchors of a cascade. */
  public static boolean isUpper(int layer) {
    return layer == MIDDLE || layer == TOP || layer == DISPOSABLE;
  }

  /** Whether a layer's P pictures improve the lasting background. */
  static boolean refines(int layer) {
    return layer == ANCHOR || layer == GROUP_LEAD || layer == FLAT;
  }

  /** From the base QP, as a fine QP. */
  static int qpOffset(int layer) {
    return switch (layer) {
      case KEY -> -8;
      case MIDDLE -> 5;
      case TOP -> 8;
      case DISPOSABLE -> 13;
      case B_REFERENCE -> 16;
      case B_LEAF -> 26;
      default -> 0;
    };
  }

  /** Sixteenths of a QP less for each doubling of the frames that will inherit a block. */
  static int lastingStrength(int layer) {
    return switch (layer) {
      case KEY -> 33;
      case ANCHOR -> 20;
      case FLAT -> 28;
      case GROUP_LEAD -> 26;
      default -> 0;
    };
  }
}
