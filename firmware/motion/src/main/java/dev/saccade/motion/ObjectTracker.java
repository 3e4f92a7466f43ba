package dev.saccade.motion;

import dev.saccade.motion.internal.flow.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Joins moving macroblocks into objects, and knows how long each has been moving. */
final class ObjectTracker {
  private static final int MAX_BOXES = 16;

  /** An object continues one that was seen within this many macroblocks of it. */
  private static final int REACH = 2;

  /** An object may go unseen in this many looks in a row and still be the same. */
  private static final int MISSES = 1;

  private final Grid grid;
  private final int[] members;

  /** For each macroblock, the last look that had an object near it, and since when that moved. */
  private final long[] seenIn;

  private final long[] movingSince;
  private long look = MISSES + 1;

  ObjectTracker(Grid grid) {
    this.grid = grid;
    members = new int[grid.blocks()];
    seenIn = new long[grid.blocks()];
    movingSince = new long[grid.blocks()];
  }

  /**
   * Takes one look at the marks, which it clears.
   *
   * @return the objects of at least {@code minBlocks} that have moved for {@code minNanos}
   */
  List<Box> track(boolean[] moving, long time, int minBlocks, long minNanos) {
    look++;
    List<Box> boxes = List.of();
    for (int block = 0; block < moving.length; block++) {
      int size = moving[block] ? gather(moving, block) : 0;
      if (size >= minBlocks && time - follow(size, time) >= minNanos) {
        boxes = boxes.isEmpty() ? new ArrayList<>() : boxes;
        boxes.add(boxAround(size));
      }
    }
    if (boxes.isEmpty()) {
      return boxes;
    }
    boxes.sort(Comparator.comparingInt(box -> -box.width() * box.height()));
    return List.copyOf(boxes.subList(0, Math.min(boxes.size(), MAX_BOXES)));
  }

  void forget() {
    Arrays.fill(seenIn, 0);
  }

  /** Moves the marks that touch a seed, corners included, into {@link #members}. */
  private int gather(boolean[] moving, int seed) {
    int size = 0;
    members[size++] = seed;
    moving[seed] = false;
    for (int next = 0; next < size; next++) {
      int column = members[next] % grid.columns();
      int row = members[next] / grid.columns();
      for (int y = Math.max(row - 1, 0); y <= Math.min(row + 1, grid.rows() - 1); y++) {
        for (int x = Math.max(column - 1, 0); x <= Math.min(column + 1, grid.columns() - 1); x++) {
          int block = y * grid.columns() + x;
          if (moving[block]) {
            moving[block] = false;
            members[size++] = block;
          }
        }
      }
    }
    return size;
  }

  /**
   * Finds since when the gathered object has moved, and leaves that around it for the next look.
   */
  private long follow(int size, long time) {
    long since = time;
    for (int i = 0; i < size; i++) {
      if (look - seenIn[members[i]] <= MISSES + 1) {
        since = Math.min(since, movingSince[members[i]]);
      }
    }
    for (int i = 0; i < size; i++) {
      int column = members[i] % grid.columns();
      int row = members[i] / grid.columns();
      int right = Math.min(column + REACH, grid.columns() - 1);
      for (int y = Math.max(row - REACH, 0); y <= Math.min(row + REACH, grid.rows() - 1); y++) {
        int from = y * grid.columns() + Math.max(column - REACH, 0);
        int to = y * grid.columns() + right + 1;
        Arrays.fill(seenIn, from, to, look);
        Arrays.fill(movingSince, from, to, since);
      }
    }
    return since;
  }

  private Box boxAround(int size) {
    int left = Integer.MAX_VALUE;
    int top = Integer.MAX_VALUE;
    int right = 0;
    int bottom = 0;
    for (int i = 0; i < size; i++) {
      int x = members[i] % grid.columns() * Grid.BLOCK;
      int y = members[i] / grid.columns() * Grid.BLOCK;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, Math.min(x + Grid.BLOCK, grid.width()));
      bottom = Math.max(bottom, Math.min(y + Grid.BLOCK, grid.height()));
    }
    return new Box(left, top, right - left, bottom - top);
  }
}
