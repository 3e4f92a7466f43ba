package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Cell;
import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Scene;
import dev.saccade.motion.internal.detection.scene.Warp;
import java.util.Arrays;

/** Keeps a bounded number of patches on what has changed, and learns how far each place sways. */
final class Patches {
  private static final int MAX_PATCHES = 192;

  /** Restless cells get only part of the patches, so that a tree cannot take them all. */
  private static final int MAX_RESTLESS = 128;

  private static final double STARTS_PER_SECOND = 480;

  /** A prime, so that stepping by it visits the cells in a scattered order. */
  private static final int SCATTER = 7919;

  /** A journey must pass the place's sway by this factor. The sway fades in this time. */
  private static final float SWAYS = 1.3f;

  private static final float SWAY_SECONDS = 60;
  private static final int SWAY_CELLS = 2;
  private static final float MAX_SWAY_PX = 16;

  private final Scene scene;
  private final Raster raster;
  private final Patch[] patches = new Patch[MAX_PATCHES];
  private final boolean[] taken;
  private final float[] sway;
  private int count;
  private int cursor;
  private int starts;
  private double time;
  private double elapsed;

  Patches(Scene scene) {
    this.scene = scene;
    raster = scene.raster();
    Arrays.setAll(patches, _ -> new Patch(scene));
    taken = new boolean[raster.cells()];
    sway = new float[raster.cells()];
  }

  int count() {
    return count;
  }

  Patch get(int index) {
    return patches[index];
  }

  /** True if things have been seen to go and come back at a point. */
  boolean swaysAt(double x, double y) {
    return sway[raster.cellAt(x, y)] > 1;
  }

  void clear() {
    count = 0;
  }

  /** Finds each patch in the newest view, and drops those that are lost or doubled. */
  void follow(double time, double elapsed, double caution) {
    float kept = (float) Math.exp(-elapsed / SWAY_SECONDS);
    for (int cell = 0; cell < sway.length; cell++) {
      sway[cell] = sway[cell] < 0.1f ? 0 : sway[cell] * kept;
    }
    Arrays.fill(taken, false);
    int alive = 0;
    for (int i = 0; i < count; i++) {
      Patch patch = patches[i];
      if (!patch.follow(time, elapsed)) {
        continue;
      }
      int cell = raster.cellAt(patch.x, patch.y);
      patch.judge(time, SWAYS * sway[cell], scene.cell(cell).restless, caution);
      // A leaf that has turned back has told all that it can.
      boolean spent = patch.turnedAfter > 0 && learnSway(patch, cell) && scene.cell(cell).restless;
      if (!spent && (!taken[cell] || patch.proven)) {
        taken[cell] = true;
        patches[i] = patches[alive];
        patches[alive++] = patch;
      }
    }
    count = alive;
  }

  /** Learns from a patch that has turned back, unless it is an object's swinging limb. */
  private boolean learnSway(Patch patch, int home) {
    if (scene.cell(home).shielded || (!scene.cell(home).restless && patch.isNew())) {
      return false;
    }
    float distance = Math.min((float) patch.turnedAfter, MAX_SWAY_PX);
    raster.around(
        patch.x, patch.y, SWAY_CELLS, cell -> sway[cell] = Math.max(sway[cell], distance));
    return true;
  }

  /** Starts patches in cells that have none: beside proven ones, then where it is calm. */
  void sow(double time, double elapsed) {
    this.time = time;
    this.elapsed = elapsed;
    starts = (int) Math.ceil(STARTS_PER_SECOND * elapsed);
    for (int i = 0, known = count; i < known; i++) {
      Patch patch = patches[i];
      if (patch.proven && scene.cell(raster.cellAt(patch.x, patch.y)).restless) {
        startAt(patch.x, patch.y - Raster.CELL);
        startAt(patch.x, patch.y + Raster.CELL);
      }
    }
    sow(false, MAX_PATCHES);
    sow(true, MAX_RESTLESS);
  }

  private void sow(boolean restless, int most) {
    for (int i = 0; i < taken.length && starts > 0 && count < most; i++) {
      cursor = (cursor + SCATTER) % taken.length;
      Cell cell = scene.cell(cursor);
      if (restless ? cell.stirring && cell.pixels > 0 : cell.occupied && cell.fresh > 0) {
        startAt(cell.bounds.centreX(), cell.bounds.centreY());
      }
    }
  }

  private void startAt(double x, double y) {
    int cell = raster.cellAt(x, y);
    if (!taken[cell] && count < MAX_PATCHES && patches[count].start(x, y, time, elapsed)) {
      count++;
      starts--;
    }
    taken[cell] = true;
  }

  /** Moves the patches, and what is known of the sway, with the background. */
  void move(Warp warp) {
    for (int i = 0; i < count; i++) {
      Patch patch = patches[i];
      patch.move(warp.offsetX(patch.x, patch.y), warp.offsetY(patch.x, patch.y));
    }
    float[] before = sway.clone();
    for (int cell = 0; cell < sway.length; cell++) {
      double x = raster.left(cell) + Raster.CELL / 2.0;
      double y = raster.top(cell) + Raster.CELL / 2.0;
      sway[cell] = before[raster.cellAt(x - warp.offsetX(x, y), y - warp.offsetY(x, y))];
    }
  }
}
