package dev.saccade.motion.internal.detection.scene;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Compares each thumbnail with the background, and tells cell by cell what has changed. */
public final class Scene {
  /** After a step of light by this factor, too much is clipped or noisy to compare. */
  private static final double MAX_GAIN = 1.6;

  /** How long an object may hide nearly all of the background before that is given up. */
  private static final double MAX_LOST_SECONDS = 1;

  /**
   * The background moves after the camera once the two have stayed apart, as in a pan but not in a
   * shake.
   */
  private static final double MAX_OFFSET_PX = 8;

  private static final double MAX_APART_SECONDS = 0.5;

  private final Raster raster;
  private final Warp warp;
  private final Background background;
  private final Alignment alignment;
  private final Likeness likeness;
  private final Lighting lighting;
  private final Comparison comparison;
  private final Slip slip = new Slip();
  private final Cell[] cells;
  private final boolean[] compared;
  private boolean started;
  private boolean engulfed;

  private double lostFor;
  private double apartFor;
  private double gain = 1;
  private float noise;

  public Scene(Raster raster) {
    this.raster = raster;
    warp = new Warp(raster);
    background = new Background(raster);
    alignment = new Alignment(raster, warp, background);
    likeness = new Likeness(background, raster.width());
    lighting = new Lighting(raster, background, likeness);
    comparison = new Comparison(background, raster.width());
    compared = new boolean[raster.cells()];
    cells = new Cell[raster.cells()];
    Arrays.setAll(cells, index -> new Cell(raster, index));
  }

  /**
   * Lays a thumbnail over the background, given a guess at how far the picture has moved.
   *
   * @return false if it shows something else, and has become the new background
   */
  public boolean align(float[] thumbnail, double elapsed, double guessX, double guessY) {
    System.arraycopy(background.view, 0, background.lastView, 0, thumbnail.length);
    if (started) {
      double wasX = warp.alongX[0];
      double wasY = warp.alongY[0];
      alignment.align(thumbnail, (int) Math.rint(guessX), (int) Math.rint(guessY));
      gain = alignment.gain();
      double moved = Math.hypot(warp.alongX[0] - wasX, warp.alongY[0] - wasY);
      slip.measure(moved, alignment.misfit(), elapsed);
      apartFor = warp.reach() > MAX_OFFSET_PX ? apartFor + elapsed : 0;
      boolean lost = alignment.lost() || gain > MAX_GAIN || gain < 1 / MAX_GAIN;
      lostFor = lost ? lostFor + elapsed : 0;
      gain = lost ? 1 : gain;
      if (!lost || (engulfed && lostFor < MAX_LOST_SECONDS)) {
        return true;
      }
    }
    started = true;
    warp.clear();
    background.show(thumbnail, warp);
    background.restart();
    lighting.settle();
    unshield();
    return false;
  }

  /**
   * Reads the cells from the aligned thumbnail.
   *
   * @param caution multiplies the difference that counts
   */
  public void compare(double elapsed, double caution, IntPredicate ignoredCells) {
    background.relight((float) gain);
    background.age += (float) elapsed;
    lighting.undo(elapsed);
    for (Cell cell : cells) {
      cell.survey(background, (float) elapsed);
    }
    lighting.relight(cells);
    comparison.begin(elapsed, alignment.doubt(), caution);
    for (int index = 0; index < cells.length; index++) {
      compared[index] = comparison.compare(cells[index]);
    }
    noise = background.noise();
    for (int index = 0; index < cells.length; index++) {
      Cell cell = cells[index];
      if (compared[index]) {
        cell.read(background, likeness, noise);
      }
      if ((cell.pixels > 0 || cell.stirring) && ignoredCells.test(index)) {
        cell.clear();
      }
    }
  }

  /** Lifts the shields, to set those of a new look. */
  public void unshield() {
    for (Cell cell : cells) {
      cell.shielded = false;
    }
    engulfed = false;
  }

  /** Keeps the next look from learning anything where an object is. */
  public void shield(Rect object) {
    raster.within(
        object.left - 1,
        object.top - 1,
        object.right,
        object.bottom,
        cell -> cells[cell].shielded = true);
  }

  /** Tells of something that moves, and that may hide the background in the next look. */
  public void expect(Rect object) {
    engulfed |= 4 * object.area() > raster.pixels();
  }

  /** True if the camera has turned so far that the background should {@link #follow}. */
  public boolean lags() {
    return apartFor > MAX_APART_SECONDS || warp.reach() > 2 * MAX_OFFSET_PX;
  }

  /** Moves the background to where the camera looks. Positions must move by the warp first. */
  public void follow(float[] thumbnail) {
    lighting.undo(0);
    background.follow(thumbnail, warp);
    apartFor = 0;
    lighting.settle();
  }

  public Raster raster() {
    return raster;
  }

  public Warp warp() {
    return warp;
  }

  public Cell cell(int index) {
    return cells[index];
  }

  /** The newest thumbnail, laid over the background. */
  public float[] view() {
    return background.view;
  }

  /** The view of the look before, in this look's light. */
  public float[] lastView() {
    return background.lastView;
  }

  /** The part of the view that the thumbnail fills. */
  public Rect seen() {
    return background.seen;
  }

  public float[] background() {
    return background.levels;
  }

  /** A level of the look before, in this look's light. */
  public float relit(float level) {
    return Background.BLACK + (float) gain * (level - Background.BLACK);
  }

  /** How fast the ground itself may seem to slide. */
  public double slip() {
    return slip.speed();
  }

  /** How far a typical pixel strays from its mean. */
  public float noise() {
    return noise;
  }
}
