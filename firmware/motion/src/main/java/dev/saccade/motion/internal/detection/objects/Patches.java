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

  private static final int MAX_STARTS = 32;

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
      patch.judge(time, SWAYS * sway[cell], caution);
      if (!taken[cell] || patch.proven) {
        taken[cell] = true;
        patches[i] = patches[alive];
        patches[alive++] = patch;
      }
    }
    count = alive;
  }

  /** Learns from the patches that turned back, unless they are an object's swinging limbs. */
  void learnSway() {
    for (int i = 0; i < count; i++) {
      Patch patch = patches[i];
      if (patch.turnedAfter > 0 && !scene.isShielded(raster.cellAt(patch.x, patch.y))) {
        float distance = Math.min((float) patch.turnedAfter, MAX_SWAY_PX);
        raster.around(
            patch.x, patch.y, SWAY_CELLS, cell -> sway[cell] = Math.max(sway[cell], distance));
      }
    }
  }

  /** Starts patches in changed cells that have none: the calm ones first. */
  void sow(double time) {
    int starts = sow(time, false, MAX_PATCHES, MAX_STARTS);
    sow(time, true, MAX_RESTLESS, starts);
  }

  private int sow(double time, boolean restless, int most, int starts) {
    int left = starts;
    for (int i = 0; i < taken.length && left > 0 && count < most; i++) {
      cursor = (cursor + SCATTER) % taken.length;
      Cell cell = scene.cell(cursor);
      if (!taken[cursor]
          && (restless ? cell.stirring && cell.pixels > 0 : cell.occupied && cell.fresh > 0)) {
        taken[cursor] = true;
        if (patches[count].start(cell.bounds.centreX(), cell.bounds.centreY(), time)) {
          count++;
          left--;
        }
      }
    }
    return left;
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
