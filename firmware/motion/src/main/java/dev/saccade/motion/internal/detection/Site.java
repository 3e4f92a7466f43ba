package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.DetectionSettings.Zone;
import dev.saccade.motion.Box;
import java.util.ArrayList;
import java.util.List;

/** The zones, painted on a fine grid over the picture. A set of watched zones is a bit for each. */
final class Site {
  private static final int SIDE = 128;

  /** An object is in a zone when this share of its box is, or it covers this share of the zone. */
  private static final double OVERLAP = 0.25;

  private final int width;
  private final int height;
  private final List<String> names = new ArrayList<>();
  private final boolean[] ignored = new boolean[SIDE * SIDE];
  private final int[] watched = new int[SIDE * SIDE];
  private final int[] areas = new int[Integer.SIZE];

  Site(int width, int height, DetectionSettings settings) {
    this.width = width;
    this.height = height;
    for (List<Double> box : settings.ignoreZones()) {
      double right = box.get(0) + box.get(2);
      double bottom = box.get(1) + box.get(3);
      paint(
          List.of(
              box.subList(0, 2),
              List.of(right, box.get(1)),
              List.of(right, bottom),
              List.of(box.get(0), bottom)),
          0);
    }
    for (Zone zone : settings.zones()) {
      paint(zone.points(), zone.ignore() ? 0 : 1 << names.size());
      if (!zone.ignore()) {
        // A zone that is thinner than the grid still has its corners.
        zone.points().forEach(point -> mark(at(point.get(0), point.get(1)), 1 << names.size()));
        names.add(zone.name());
      }
    }
  }

  /** Fills a polygon by the even-odd rule, with a watched zone's bit, or 0 to ignore it. */
  private void paint(List<List<Double>> points, int bit) {
    for (int row = 0; row < SIDE; row++) {
      double y = (row + 0.5) / SIDE;
      boolean[] flips = new boolean[SIDE + 1];
      List<Double> from = points.getLast();
      for (List<Double> to : points) {
        if ((from.get(1) > y) != (to.get(1) > y)) {
          double share = (y - from.get(1)) / (to.get(1) - from.get(1));
          double x = from.get(0) + share * (to.get(0) - from.get(0));
          flips[Math.clamp(Math.round(x * SIDE), 0, SIDE)] ^= true;
        }
        from = to;
      }
      boolean inside = false;
      for (int column = 0; column < SIDE; column++) {
        inside ^= flips[column];
        if (inside) {
          mark(row * SIDE + column, bit);
        }
      }
    }
  }

  private void mark(int at, int bit) {
    if (bit == 0) {
      ignored[at] = true;
    } else if ((watched[at] & bit) == 0) {
      watched[at] |= bit;
      areas[Integer.numberOfTrailingZeros(bit)]++;
    }
  }

  private static int at(double across, double down) {
    return Math.clamp((int) (down * SIDE), 0, SIDE - 1) * SIDE
        + Math.clamp((int) (across * SIDE), 0, SIDE - 1);
  }

  /** The watched zones' names, by bit. */
  List<String> names() {
    return names;
  }

  /** True if a point, in the picture's pixels, is to be ignored. */
  boolean ignores(double x, double y) {
    return ignored[at(x / width, y / height)];
  }

  /** The watched zones that a box overlaps enough, or in which it stands. */
  List<String> zonesOf(Box box) {
    if (names.isEmpty()) {
      return List.of();
    }
    double bottom = (box.y() + box.height() - 1.0) / height;
    int first = at((double) box.x() / width, (double) box.y() / height);
    int last = at((box.x() + box.width() - 1.0) / width, bottom);
    int across = last % SIDE - first % SIDE + 1;
    int[] overlaps = new int[names.size()];
    int area = 0;
    for (int row = first; row <= last; row += SIDE) {
      area += across;
      for (int at = row; at < row + across; at++) {
        for (int bits = watched[at]; bits != 0; bits &= bits - 1) {
          overlaps[Integer.numberOfTrailingZeros(bits)]++;
        }
      }
    }
    int underfoot = watched[at((box.x() + box.width() / 2.0) / width, bottom)];
    List<String> zones = new ArrayList<>();
    for (int zone = 0; zone < overlaps.length; zone++) {
      if (((underfoot >>> zone) & 1) != 0
          || overlaps[zone] >= OVERLAP * Math.min(area, areas[zone])) {
        zones.add(names.get(zone));
      }
    }
    return List.copyOf(zones);
  }
}
