package dev.saccade.encoder.internal;

import dev.saccade.encoder.internal.picture.Levels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's room for the levels of rows that are not written yet. It is not shared, and the
 * first free place is always taken, so that the levels stay in one core's cache.
 */
final class LevelRows {
  private final Levels[][] places;

  /** The row that each place was last taken for, or -1. */
  private final int[] holders;

  LevelRows(int count, int columns) {
    places = new Levels[count][columns];
    for (Levels[] place : places) {
      Arrays.setAll(place, i -> new Levels());
    }
    holders = new int[count];
  }

  /** For a new slice. */
  void clear() {
    Arrays.fill(holders, -1);
  }

  /** A place for a row, or null if none is free while only so many rows are written. */
  Levels @Nullable [] take(int row, int written) {
    for (int i = 0; i < places.length; i++) {
      if (holders[i] < written) {
        holders[i] = row;
        return places[i];
      }
    }
    return null;
  }
}
