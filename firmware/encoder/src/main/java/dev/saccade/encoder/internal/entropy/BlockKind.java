package dev.saccade.encoder.internal.entropy;

/** The kinds of residual block, numbered as ctxBlockCat (Table 9-42). */
public final class BlockKind {
  public static final int LUMA_DC = 0;
  public static final int LUMA_AC = 1;
  public static final int LUMA_4X4 = 2;
  public static final int CHROMA_DC = 3;
  public static final int CHROMA_AC = 4;
  public static final int LUMA_8X8 = 5;
  public static final int COUNT = 6;

  private BlockKind() {}

  /** The first scan position that a block holds: 1 where its DC is coded apart. */
  public static int first(int kind) {
    return kind == LUMA_AC || kind == CHROMA_AC ? 1 : 0;
  }

  /** The last scan position. */
  public static int last(int kind) {
    return kind == LUMA_8X8 ? 63 : kind == CHROMA_DC ? 3 : 15;
  }
}
