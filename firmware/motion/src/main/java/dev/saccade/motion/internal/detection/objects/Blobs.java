package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Cell;
import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Scene;
import java.util.Arrays;

/** Joins cells into blobs. A restless cell also joins when a proven patch lies in it. */
final class Blobs {
  static final int MAX_BLOBS = 64;

  private static final int EMPTY = -1;
  private static final int WAITING = -2;
  private static final int MIN_PIXELS = 8;
  private static final int BRIDGE_CELLS = 2;

  private final Scene scene;
  private final Patches patches;
  private final Raster raster;
  private final Blob[] blobs = new Blob[MAX_BLOBS + 1];

  /** For each cell, the first cell of its blob. */
  private final int[] labels;

  private final int[] queue;
  private final boolean[] vouched;

  /** Restless cells near a proven patch, which join others but add nothing themselves. */
  private final boolean[] bridges;

  private int count;

  Blobs(Scene scene, Patches patches) {
    this.patches = patches;
    this.scene = scene;
    raster = scene.raster();
    Arrays.setAll(blobs, _ -> new Blob());
    labels = new int[raster.cells()];
    queue = new int[raster.cells()];
    vouched = new boolean[raster.cells()];
    bridges = new boolean[raster.cells()];
  }

  int count() {
    return count;
  }

  /** The largest come first. */
  Blob get(int index) {
    return blobs[index];
  }

  void find() {
    Arrays.fill(vouched, false);
    Arrays.fill(bridges, false);
    for (int i = 0; i < patches.count(); i++) {
      Patch patch = patches.get(i);
      if (patch.proven) {
        vouched[raster.cellAt(patch.x, patch.y)] = true;
        raster.around(patch.x, patch.y, BRIDGE_CELLS, cell -> bridges[cell] = true);
      }
    }
    for (int index = 0; index < labels.length; index++) {
      Cell cell = scene.cell(index);
      boolean flutters = patches.flutters(index);
      boolean occupied = flutters ? cell.isFull() : cell.occupied;
      vouched[index] &= flutters && cell.stirring && !occupied;
      boolean member = occupied || vouched[index];
      bridges[index] &= (cell.restless || (flutters && cell.stirring)) && !member;
      labels[index] = member || bridges[index] ? WAITING : EMPTY;
    }
    count = 0;
    for (int index = 0; index < labels.length; index++) {
      if (labels[index] == WAITING) {
        Blob blob = blobs[count];
        gather(index, blob);
        if (blob.pixels >= MIN_PIXELS) {
          poll(index, blob);
          blob.trim();
          blob.atEdge = scene.seen().overlap(blob.bounds, -1) < blob.bounds.area();
          blob.slip = scene.slip();
          blob.suspect =
              blob.slip > Run.MIN_SPEED / 2 || 2 * blob.calm < blob.pixels || !blob.isDense();
          rank();
        }
      }
    }
  }

  private void gather(int seed, Blob blob) {
    blob.clear();
    int columns = raster.columns();
    int size = 0;
    queue[size++] = seed;
    labels[seed] = seed;
    for (int next = 0; next < size; next++) {
      add(queue[next], blob);
      int column = queue[next] % columns;
      int row = queue[next] / columns;
      for (int y = Math.max(row - 1, 0); y <= Math.min(row + 1, raster.rows() - 1); y++) {
        for (int x = Math.max(column - 1, 0); x <= Math.min(column + 1, columns - 1); x++) {
          if (labels[y * columns + x] == WAITING) {
            labels[y * columns + x] = seed;
            queue[size++] = y * columns + x;
          }
        }
      }
    }
  }

  private void add(int index, Blob blob) {
    Cell cell = scene.cell(index);
    blob.cells += bridges[index] ? 0 : 1;
    if (vouched[index]) {
      int left = raster.left(index);
      int top = raster.top(index);
      blob.bounds.include(left, top, left + Raster.CELL, top + Raster.CELL);
      blob.changing.include(left, top, left + Raster.CELL, top + Raster.CELL);
      blob.pixels += Raster.CELL * Raster.CELL;
      blob.fresh += Raster.CELL;
    } else if (!bridges[index]) {
      blob.bounds.include(cell.bounds);
      if (cell.fresh > 0) {
        blob.changing.include(cell.bounds);
      }
      blob.pixels += cell.pixels;
      blob.fresh += cell.fresh;
      blob.calm += patches.flutters(index) ? 0 : cell.pixels;
    }
  }

  private void poll(int label, Blob blob) {
    for (int i = 0; i < patches.count(); i++) {
      Patch patch = patches.get(i);
      if (patch.hasVoice()
          && blob.bounds.holds(patch.x, patch.y, 1)
          && !bridges[raster.cellAt(patch.x, patch.y)]
          && labelNear(patch) == label) {
        blob.voices++;
        blob.laggards += patch.isSlowerThan(Run.MIN_SPEED + scene.slip()) ? 1 : 0;
        if (patch.proven) {
          blob.proven++;
          blob.swift += patch.isSlowerThan(Run.MIN_SPEED) ? 0 : 1;
          blob.creeping |= patch.hasKeptOn();
          blob.progressed = Math.max(blob.progressed, patch.journey.progressed);
          blob.far += patch.hasGoneFar() ? 1 : 0;
          blob.since = Math.min(blob.since, patch.journey.since);
        }
      }
    }
  }

  /** A patch on an object's edge may have its centre in the cell beside it. */
  private int labelNear(Patch patch) {
    int label = labels[raster.cellAt(patch.x, patch.y)];
    for (int corner = 0; corner < 4 && label < 0; corner++) {
      label = labels[raster.cellAt(patch.x + corner % 2 * 4 - 2, patch.y + (corner & 2) * 2 - 2)];
    }
    return label;
  }

  /** Moves the newest blob to its place by size. Past the limit, the smallest is dropped. */
  private void rank() {
    Blob blob = blobs[count];
    int place = count;
    for (; place > 0 && blobs[place - 1].pixels < blob.pixels; place--) {
      blobs[place] = blobs[place - 1];
    }
    blobs[place] = blob;
    count = Math.min(count + 1, MAX_BLOBS);
  }
}
