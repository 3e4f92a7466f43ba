package dev.saccade.picture.internal.stabilise;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.Painter.Area;
import java.util.List;

/**
 * Patches of the scene at known places in the view, one in each cell of a coarse grid. While the
 * view holds still they are kept, so that errors do not add up from frame to frame.
 */
final class Landmarks {
  private static final int ACROSS = 8;
  private static final int DOWN = 6;
  private static final int CELLS = ACROSS * DOWN;
  private static final int MIN_VOTES = 6;

  /** A landmark that has been hidden or has strayed for so long is replaced. */
  private static final long PATIENCE_NANOS = 3_000_000_000L;

  /** Its successor may be on something that moves, and has no say until it has agreed so often. */
  private static final int PROBATION = 15;

  /** What a frame showed. */
  enum Sight {
    /** There is too little detail to follow. */
    BLIND,
    /** The landmarks are not where the pose puts them, nor where they were. */
    LOST,
    FOUND
  }

  private static final class Landmark {
    final Patch patch = new Patch();
    final PoseFit.Point point = new PoseFit.Point();
    boolean usable;
    boolean found;
    int probation;
    long agreedAt;

    // Its place in the view; and from that place in the frame to the patch's corner.
    int viewX;
    int viewY;
    int cornerX;
    int cornerY;
  }

  private final Grid view;
  private final Grid frame;
  private final List<Area> hidden;
  private final Thumbnail picture;
  private final PoseFit fit;
  private final Landmark[] landmarks = new Landmark[CELLS];
  private long foundAt;
  private int nextRenewed;

  Landmarks(Viewpoint viewpoint, List<Area> hidden) {
    view = viewpoint.coded();
    frame = viewpoint.whole();
    this.hidden = hidden;
    picture = new Thumbnail(frame);
    fit = new PoseFit(viewpoint, CELLS);
    for (int cell = 0; cell < CELLS; cell++) {
      landmarks[cell] = new Landmark();
    }
  }

  void look(WarpKernels kernels, byte[] luma) {
    picture.take(kernels, luma);
  }

  /** What the pose lacked, after a frame in which they were found. */
  PoseFit fit() {
    return fit;
  }

  /** Seeks each landmark where the pose puts it. */
  Sight find(Pose pose, long focal, boolean byRows) {
    fit.begin(focal, byRows);
    int sought = 0;
    for (Landmark landmark : landmarks) {
      landmark.found = landmark.usable && seek(landmark, pose);
      sought += landmark.usable && landmark.probation == 0 ? 1 : 0;
      if (landmark.found) {
        fit.add(landmark.point, landmark.probation == 0);
      }
    }
    if (fit.votes() < Math.max(MIN_VOTES, sought / 4)) {
      return sought < 2 * MIN_VOTES ? Sight.BLIND : Sight.LOST;
    }
    fit.solve();
    return Sight.FOUND;
  }

  private boolean seek(Landmark landmark, Pose pose) {
    pose.locate(landmark.viewX, landmark.viewY);
    PoseFit.Point point = landmark.point;
    point.x = (long) landmark.viewX + pose.shiftX();
    point.y = (long) landmark.viewY + pose.shiftY();
    int x = inThumbnail(point.x, frame.width()) + landmark.cornerX;
    int y = inThumbnail(point.y, frame.height()) + landmark.cornerY;
    Patch patch = landmark.patch;
    if (!patch.settle(picture, x, y) && !patch.search(picture, x, y)) {
      return false;
    }
    point.missX = (long) (patch.x() - x) << picture.halvings;
    point.missY = (long) (patch.y() - y) << picture.halvings;
    return true;
  }

  private int inThumbnail(long fromCentre, int side) {
    return (int) (fromCentre + (side << (Mesh.BITS - 1))) >> picture.halvings;
  }

  /** Takes all landmarks afresh, for a view that has moved. */
  void renew(Pose pose, long time) {
    for (int cell = 0; cell < CELLS; cell++) {
      choose(cell, pose, time, 0);
    }
    foundAt = time;
  }

  /** For a view that holds still: replaces, one in a frame, those that no longer serve. */
  void keep(Pose pose, long time, Sight sight) {
    if (sight != Sight.FOUND) {
      if (time - foundAt > PATIENCE_NANOS) {
        renew(pose, time);
      }
      return;
    }
    foundAt = time;
    for (Landmark landmark : landmarks) {
      if (landmark.found && fit.agrees(landmark.point)) {
        landmark.agreedAt = time;
        landmark.probation = Math.max(0, landmark.probation - 1);
      }
    }
    nextRenewed = (nextRenewed + 1) % CELLS;
    if (time - landmarks[nextRenewed].agreedAt > PATIENCE_NANOS) {
      choose(nextRenewed, pose, time, PROBATION);
    }
  }

  /** Takes the best of the middles of the cell's four quarters. */
  private void choose(int cell, Pose pose, long time, int probation) {
    Landmark landmark = landmarks[cell];
    int best = -1;
    int bestLeft = 0;
    int bestTop = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
      int across = (4 * (cell % ACROSS) + 1 + 2 * (quarter % 2)) * view.width() / (4 * ACROSS);
      int down = (4 * (cell / ACROSS) + 1 + 2 * (quarter / 2)) * view.height() / (4 * DOWN);
      int viewX = (across - view.width() / 2) << Mesh.BITS;
      int viewY = (down - view.height() / 2) << Mesh.BITS;
      pose.locate(viewX, viewY);
      int x = inThumbnail((long) viewX + pose.shiftX(), frame.width());
      int y = inThumbnail((long) viewY + pose.shiftY(), frame.height());
      int left = (x >> Mesh.BITS) - Patch.SIDE / 2;
      int top = (y >> Mesh.BITS) - Patch.SIDE / 2;
      boolean open = Patch.fits(picture, left, top) && !isHidden(across, down);
      int texture = open ? Patch.texture(picture, left, top) : -1;
      if (texture > best) {
        best = texture;
        bestLeft = left;
        bestTop = top;
        landmark.viewX = viewX;
        landmark.viewY = viewY;
        landmark.cornerX = (left << Mesh.BITS) - x;
        landmark.cornerY = (top << Mesh.BITS) - y;
      }
    }
    landmark.usable = best >= 0 && landmark.patch.take(picture, bestLeft, bestTop);
    if (landmark.usable) {
      centreOnDetail(landmark, pose);
    }
    landmark.patch.firmness(landmark.point);
    landmark.agreedAt = time;
    landmark.probation = probation;
  }

  private void centreOnDetail(Landmark landmark, Pose pose) {
    Patch patch = landmark.patch;
    landmark.viewX += (landmark.cornerX + patch.centre(0)) << picture.halvings;
    landmark.viewY += (landmark.cornerY + patch.centre(1)) << picture.halvings;
    pose.locate(landmark.viewX, landmark.viewY);
    landmark.cornerX =
        patch.x() - inThumbnail((long) landmark.viewX + pose.shiftX(), frame.width());
    landmark.cornerY =
        patch.y() - inThumbnail((long) landmark.viewY + pose.shiftY(), frame.height());
  }

  /** What lies under a mask must not steer the view, so no search may reach there. */
  private boolean isHidden(int x, int y) {
    int reach = (Patch.SIDE / 2 + Patch.SEARCH + Patch.SETTLE + 2) << picture.halvings;
    for (int i = 0; i < hidden.size(); i++) {
      Area area = hidden.get(i);
      if (x + reach > area.x()
          && x - reach < area.x() + area.width()
          && y + reach > area.y()
          && y - reach < area.y() + area.height()) {
        return true;
      }
    }
    return false;
  }
}
