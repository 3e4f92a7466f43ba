package dev.saccade.motion.internal.detection;

import dev.saccade.motion.Box;
import dev.saccade.motion.Detection;
import java.util.List;

/**
 * What the detector has to tell after a frame. Positions are in the picture's pixels.
 *
 * @param detection the alarm as it stands
 * @param announces true if the detection is news; false if only zones or crossings are
 * @param objects one for each of the detection's boxes, in their order
 * @param zones the watched zones whose state has just changed
 * @param crossings the lines that have just been crossed
 */
public record Findings(
    Detection detection,
    boolean announces,
    List<Sighting> objects,
    List<ZoneChange> zones,
    List<Crossing> crossings) {

  /**
   * An object as it was last seen.
   *
   * @param id stays the same for as long as the object is followed
   * @param ageMs how long ago it began to move
   * @param path where its centre has been, from first to last
   * @param zones the watched zones that it is in
   */
  public record Sighting(long id, Box box, long ageMs, List<Point> path, List<String> zones) {}

  /** A place in the picture. */
  public record Point(int x, int y) {}

  /** A zone that an object has entered, or that has been empty for the alarm's hold. */
  public record ZoneChange(String name, boolean occupied) {}

  /** A crossing, toward the right or the left of someone who walks the line from start to end. */
  public record Crossing(String line, boolean toRight, Sighting object) {}
}
