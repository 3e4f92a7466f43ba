package dev.saccade.encoder.internal.picture;

import dev.saccade.encoder.internal.kernel.Tile;

/** A place in the picture and the macroblocks around it (6.4.9). */
public final class Neighbours {
  /** Stands for a macroblock outside the picture: skipped, with nothing coded. Never written. */
  public static final Macroblock ABSENT = absent();

  public int column;
  public int row;
  public int index;

  /** Where its tile is in the source. */
  public int tile;

  private int columns;
  private int firstTile;
  private Macroblock[] all = {};
  private Macroblock current = ABSENT;
  private Macroblock left = ABSENT;
  private Macroblock above = ABSENT;

  private static Macroblock absent() {
    Macroblock macroblock = new Macroblock();
    macroblock.reset(Macroblock.SKIP);
    return macroblock;
  }

  public void startRow(Slice slice, int newRow) {
    all = slice.picture.macroblocks;
    columns = slice.geometry.columns();
    firstTile = slice.source.tileAt(0, newRow);
    row = newRow;
  }

  public void moveTo(int newColumn) {
    column = newColumn;
    index = row * columns + newColumn;
    tile = firstTile + newColumn * Tile.SIZE;
    current = all[index];
    left = hasLeft() ? all[index - 1] : ABSENT;
    above = hasAbove() ? all[index - columns] : ABSENT;
  }

  public boolean hasLeft() {
    return column > 0;
  }

  public boolean hasAbove() {
    return row > 0;
  }

  public boolean hasAboveRight() {
    return row > 0 && column + 1 < columns;
  }

  public Macroblock current() {
    return current;
  }

  public Macroblock left() {
    return left;
  }

  public Macroblock above() {
    return above;
  }

  public Macroblock aboveRight() {
    return hasAboveRight() ? all[index - columns + 1] : ABSENT;
  }

  public Macroblock aboveLeft() {
    return hasAbove() && hasLeft() ? all[index - columns - 1] : ABSENT;
  }

  /** 8.3.1.1: the likeliest mode of a 4x4 block, given the modes so far in its macroblock. */
  public int predictedIntraMode(long ownModes, int block) {
    int x = block & 3;
    if ((x == 0 && !hasLeft()) || (block < 4 && !hasAbove())) {
      return 2;
    }
    int leftMode = x > 0 ? (int) (ownModes >> (4 * block - 4)) & 15 : left().intraMode(block + 3);
    int aboveMode =
        block >= 4 ? (int) (ownModes >> (4 * block - 16)) & 15 : above().intraMode(block + 12);
    return Math.min(leftMode, aboveMode);
  }
}
