package dev.saccade.picture.internal.stabilise;

/**
 * Decides where the view points. An offset is the rotation from the view to the camera, so none is
 * the plain crop. Times are in seconds, with an angle's fractional bits.
 */
interface Path {
  /** Starts with the view where it is, and the camera turning by so much in a frame. */
  void start(long[] turn, long seconds);

  /**
   * Moves the view on by a frame.
   *
   * @param offset as it is if the view has stayed; receives the new one
   * @param turn the camera's rotation since the frame before
   * @param used the share of the margin that the last frame would have liked
   * @return false if the view holds still
   */
  boolean move(long[] offset, long[] turn, long seconds, long used);

  /** Hears that the margin has pushed a moving view by an angle. */
  void pushed(int axis, long angle, long seconds);
}
