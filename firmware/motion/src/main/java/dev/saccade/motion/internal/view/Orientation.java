package dev.saccade.motion.internal.view;

import dev.saccade.hal.internal.Turn;

/**
 * How the picture was turned and mirrored after the sensor took it. Places are measured from the
 * centre.
 *
 * @param sideways whether the sensor's rows run down the picture
 * @param signX 1 if the sensor's x grows with the picture's axis that lies along it, else -1
 * @param signY the same for the sensor's y
 * @param rowOrder 1 if the sensor reads its rows from the unturned picture's top, else -1
 */
public record Orientation(boolean sideways, int signX, int signY, int rowOrder) {
  public static final Orientation UPRIGHT = of(Turn.NONE, Turn.NONE);

  /** A sensor that does a part of the whole turn itself does so by reading in another order. */
  public static Orientation of(Turn whole, Turn bySensor) {
    return new Orientation(
        whole.swapsSides(),
        whole.reversesColumns() ? -1 : 1,
        whole.reversesRows() ? -1 : 1,
        bySensor.reversesRows() ? -1 : 1);
  }

  /** How far after the sensor's middle row a place in the picture was read. */
  public long rowAt(long x, long y) {
    return (sideways ? x : y) * signY * rowOrder;
  }

  /** Changes angles about the unturned camera's axes into angles about the picture's. */
  void toPicture(long[] angles) {
    // In a mirror every rotation runs the other way round.
    long hand = (long) signX * signY * (sideways ? -1 : 1);
    long aboutX = hand * signX * angles[0];
    long aboutY = hand * signY * angles[1];
    angles[0] = sideways ? aboutY : aboutX;
    angles[1] = sideways ? aboutX : aboutY;
    angles[2] *= hand;
  }
}
