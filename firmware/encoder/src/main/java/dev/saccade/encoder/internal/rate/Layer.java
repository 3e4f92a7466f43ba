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
  public static final int COUNT = 8;

  private static final int KEY_OFFSET = -2;
  private static final int ANCHOR_OFFSET = 0;
  private static final int MIDDLE_OFFSET = 1;
  private static final int TOP_OFFSET = 2;
  private static final int GROUP_LEAD_OFFSET = 0;
  private static final int B_REFERENCE_OFFSET = 2;
  private static final int B_LEAF_OFFSET = 4;

  private Layer() {}

  /** The layer of the n-th P picture after a key frame, in a cascade. */
  public static int inCascade(int n) {
    return n % 4 == 0 ? ANCHOR : n % 2 == 0 ? MIDDLE : TOP;
  }

  /** From the base QP. */
  static int qpOffset(int layer) {
    return switch (layer) {
      case KEY -> KEY_OFFSET;
      case ANCHOR -> ANCHOR_OFFSET;
      case GROUP_LEAD -> GROUP_LEAD_OFFSET;
      case MIDDLE -> MIDDLE_OFFSET;
      case TOP -> TOP_OFFSET;
      case B_REFERENCE -> B_REFERENCE_OFFSET;
      case B_LEAF -> B_LEAF_OFFSET;
      default -> 0;
    };
  }
}
