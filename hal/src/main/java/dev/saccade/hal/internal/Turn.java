package dev.saccade.hal.internal;

import dev.saccade.config.PictureSettings;

/**
 * One of the eight ways to turn and mirror a picture. Measured from the centre, with y down, the
 * point (x, y) goes to (xx * x + xy * y, yx * x + yy * y).
 */
public record Turn(int xx, int xy, int yx, int yy) {
  public static final Turn NONE = new Turn(1, 0, 0, 1);

  private static final Turn CLOCKWISE = new Turn(0, -1, 1, 0);

  /** A camera whose sensor does some of the turn that the settings ask for. */
  public interface BySensor {
    /** What is already done to the frames that it delivers. */
    Turn turned();
  }

  /** The rotation, and then the mirror. */
  public static Turn of(PictureSettings settings) {
    Turn turn = NONE;
    for (int degrees = 0; degrees < settings.rotation(); degrees += 90) {
      turn = turn.then(CLOCKWISE);
    }
    return turn.then(flips(settings.mirror(), false));
  }

  /** What a sensor can do: read its columns, its rows or both in the other order. */
  public static Turn flips(boolean leftRight, boolean upDown) {
    return new Turn(leftRight ? -1 : 1, 0, 0, upDown ? -1 : 1);
  }

  public Turn then(Turn next) {
    return new Turn(
        next.xx * xx + next.xy * yx,
        next.xx * xy + next.xy * yy,
        next.yx * xx + next.yy * yx,
        next.yx * xy + next.yy * yy);
  }

  /** What is left of this turn once {@code done} has been made. */
  public Turn after(Turn done) {
    return new Turn(done.xx, done.yx, done.xy, done.yy).then(this);
  }

  /** True when rows become columns. */
  public boolean swapsSides() {
    return xx == 0;
  }

  /** True when the source's left edge ends up at the right or at the bottom. */
  public boolean reversesColumns() {
    return xx + yx < 0;
  }

  /** True when the source's top edge ends up at the bottom or at the right. */
  public boolean reversesRows() {
    return xy + yy < 0;
  }
}
