package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Rect;
import org.jspecify.annotations.Nullable;

/** Occupied cells that touch, in one look. */
final class Blob {
  /** A blob moves when this many of its patches are proven, and this share of them. */
  private static final int MIN_PROVEN = 2;

  private static final double PROVEN_SHARE = 0.25;

  /** The further votes of a patch that has gone far. */
  private static final int FAR_WEIGHT = 3;

  /** A blob with so few patches, once it is this old, may have only one on an edge that creeps. */
  private static final int FEW_VOICES = 8;

  private static final double CREEP_SECONDS = 0.7;

  /** A solid blob fills this share of its bounds. */
  private static final double SOLID = 0.3;

  /** A dense one has this many pixels in a typical cell. */
  private static final double DENSE = 7;

  private static final int MIN_FRESH = 3;
  private static final double FRESH_SHARE = 0.02;

  final Rect bounds = new Rect();

  /** The bounds of the cells that have just changed. */
  final Rect changing = new Rect();

  int pixels;
  int cells;
  int fresh;

  /** The pixels that lie in cells that are not restless. */
  int calm;

  /** Its patches that have a say; those that are proven; and of these, the far and the swift. */
  int voices;

  int proven;
  int far;
  int swift;

  /** True if a proven patch has kept on for long. */
  boolean creeping;

  /** The patches that are too slow for a {@link Run}. */
  int laggards;

  /** When the first of the proven patches set out. */
  double since;

  /** When the last of them made progress. */
  double progressed;

  /** True if it lies where things flutter, so that it may be one of them. */
  boolean suspect;

  boolean atEdge;

  /** How fast the ground under it may seem to slide. */
  double slip;

  @Nullable Track owner;

  void clear() {
    bounds.clear();
    changing.clear();
    swift = 0;
    pixels = 0;
    fresh = 0;
    cells = 0;
    calm = 0;
    voices = 0;
    proven = 0;
    far = 0;
    creeping = false;
    laggards = 0;
    since = Double.MAX_VALUE;
    progressed = 0;
    owner = null;
  }

  /**
   * What moves swiftly changes all over, so the rest is the hole that it left in the background.
   */
  void trim() {
    if (swift >= MIN_PROVEN && swift >= PROVEN_SHARE * voices && changing.width() > 0) {
      bounds.set(changing);
    }
  }

  /** Takes in another piece of the same object. */
  void include(Blob piece) {
    bounds.include(piece.bounds);
    pixels += piece.pixels;
    fresh += piece.fresh;
    cells += piece.cells;
    calm += piece.calm;
    voices += piece.voices;
    proven += piece.proven;
    far += piece.far;
    laggards += piece.laggards;
    since = Math.min(since, piece.since);
    progressed = Math.max(progressed, piece.progressed);
  }

  /** True if its patches prove it; less will do for a blob that is known to be an object. */
  boolean goesSomewhere(boolean known, double age) {
    int needed =
        known || (creeping && age >= CREEP_SECONDS && !suspect && voices <= FEW_VOICES)
            ? 1
            : MIN_PROVEN;
    if (isSolid() || (known && far > 0)) {
      return proven >= needed && proven + FAR_WEIGHT * far >= PROVEN_SHARE * voices;
    }
    return proven >= MIN_PROVEN && proven >= PROVEN_SHARE * voices && 2 * calm > pixels;
  }

  /** Leaves that glitter leave most of each cell as it was. */
  boolean isDense() {
    return pixels >= DENSE * cells;
  }

  boolean isSolid() {
    return pixels >= SOLID * bounds.area();
  }

  boolean stirs() {
    return fresh >= MIN_FRESH + FRESH_SHARE * pixels;
  }
}
