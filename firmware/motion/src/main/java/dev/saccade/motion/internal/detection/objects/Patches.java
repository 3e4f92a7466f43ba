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

  /** A journey must pass the place's sway by this factor. */
  private static final float SWAYS = 1.3f;

  private final Scene scene;
  private final Raster raster;
  private final Patch[] patches = new Patch[MAX_PATCHES];
  private final boolean[] taken;
  private final boolean[] takenByProven;
  private final Sway sway;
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
    takenByProven = new boolean[raster.cells()];
    sway = new Sway(raster);
  }

  int count() {
    return count;
  }

  Patch get(int index) {
    return patches[index];
  }

  /** True if a cell is restless, or things near it have been seen to go and come back. */
  boolean flutters(int cell) {
    return sway.at(cell) > 1 || scene.cell(cell).restless;
  }

  void clear() {
    count = 0;
  }

  /** Finds each patch in the newest view, and drops those that are lost or doubled. */
  void follow(double time, double elapsed, double caution) {
    sway.fade(elapsed);
    Arrays.fill(taken, false);
    Arrays.fill(takenByProven, false);
    int alive = 0;
    for (int i = 0; i < count; i++) {
      Patch patch = patches[i];
      if (!patch.follow(time, elapsed)) {
        continue;
      }
      int cell = raster.cellAt(patch.x, patch.y);
      patch.judge(time, SWAYS * sway.at(cell), scene.cell(cell).restless, caution);
      // A leaf that has turned back has told all that it can.
      boolean spent = patch.turnedAfter > 0 && learnSway(patch, cell) && scene.cell(cell).restless;
      boolean[] places = patch.proven || patch.escorts ? takenByProven : taken;
      if (!spent && (!places[cell] || (patch.proven && !patch.escorts))) {
        places[cell] = true;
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
    sway.learn(patch.x, patch.y, patch.turnedAfter);
    return true;
  }

  /** Starts patches in cells that have none: beside proven ones, then where it is calm. */
  void sow(double time, double elapsed) {
    this.time = time;
    this.elapsed = elapsed;
    starts = (int) Math.ceil(STARTS_PER_SECOND * elapsed);
    for (int i = 0, known = count; i < known; i++) {
      Patch patch = patches[i];
      if (patch.leads() && flutters(raster.cellAt(patch.x, patch.y))) {
        escort(patch, -Raster.CELL);
        escort(patch, Raster.CELL);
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

  /** Finds how far up or down a thing reaches, where the leaves around it hide its outline. */
  private void escort(Patch leader, int down) {
    int cell = raster.cellAt(leader.x, leader.y + down);
    if (!takenByProven[cell]
        && count < MAX_PATCHES
        && patches[count].start(leader.x, leader.y + down, time, elapsed)
        && patches[count].join(leader)) {
      takenByProven[cell] = true;
      count++;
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
    sway.move(warp);
  }
}
