package dev.saccade.encoder.internal.rate;

/**
 * The rows of a P picture in which the lasting background gets its lower QP. On a thin link,
 * improving all of it at once takes more than the buffer holds, so a band of rows takes its turn.
 */
final class Refinement {
  /** A refining picture aims at so many sixteenths of the buffer's room. */
  private static final int AIM = 7;

  private final int rows;
  private int first;
  private int count;

  Refinement(int rows) {
    this.rows = rows;
    count = rows;
  }

  boolean covers(int row) {
    return (row < first ? row + rows : row) - first < count;
  }

  /** Narrows the band for a picture that took too many bits; false if it cannot be narrower. */
  boolean narrow(long bits, long room) {
    if (count == 1) {
      return false;
    }
    count = Math.clamp(count * room / (2 * bits), 1, count - 1);
    return true;
  }

  /** Moves on to the next band, and fits its height to the room that the last one left. */
  void advance(long bits, long room) {
    first = (first + count) % rows;
    count =
        Math.clamp(
            count * room * AIM / (16 * bits), Math.max(1, count / 2), Math.min(rows, 2 * count));
  }
}
