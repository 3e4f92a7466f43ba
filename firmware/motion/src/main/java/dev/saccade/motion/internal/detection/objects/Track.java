package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Rect;

/** One blob, followed from look to look. It is an object once it has proved to go somewhere. */
public final class Track {
  /** How far from its expected place a blob may be: a margin, and a speed while that is unknown. */
  private static final double MARGIN_PX = 2;

  private static final double UNKNOWN_SPEED = 40;

  /** The share of each step that enters the speed. */
  private static final double AGILITY = 0.5;

  /** How long a blob, and an object, may go unseen. */
  private static final double BLOB_SECONDS = 0.1;

  private static final double HIDDEN_SECONDS = 1;

  /** How long two objects may share a blob. */
  private static final double SHARED_SECONDS = 1.5;

  /** How long an object may stand still, and may stir without going anywhere. */
  private static final double STILL_SECONDS = 3;

  private static final double UNPROVEN_SECONDS = 10;

  /** A remnant at the edge has under this share of the greatest size, which fades in this time. */
  private static final double REMNANT = 0.15;

  private static final double PEAK_SECONDS = 3;

  /** A remnant is at most this many times the smallest object. */
  private static final double REMNANT_SIZES = 4;

  /** Where things flutter, an object must have proved itself again within this time. */
  private static final double TRUSTED_SECONDS = 0.45;

  /** Elsewhere, each second that it has gone on earns it this many more. */
  private static final double TRUST_PER_SECOND = 3;

  /** A whole object that has gone on for this long is trusted wherever it is. */
  private static final double KNOWN_SECONDS = 0.8;

  private final Rect bounds = new Rect();
  private final Rect expected = new Rect();
  private final Run run = new Run();
  private double speedX;
  private double speedY;
  private double firstX;
  private double firstY;
  private double margin;
  private double since;
  private double seen;
  private double alone;
  private double stirred;
  private double proved;
  private double progressed;
  private double peak;
  private boolean remnant;
  private boolean suspect;
  private boolean large;
  private int looks;
  private boolean isObject;

  /** True if another object lies in the same blob in this look. */
  boolean shares;

  Track(Blob blob, double time) {
    bounds.set(blob.bounds);
    expected.set(bounds);
    firstX = bounds.centreX();
    firstY = bounds.centreY();
    since = time;
    seen = time;
    alone = time;
    stirred = time;
  }

  /** Where it was last seen. */
  public Rect bounds() {
    return bounds;
  }

  /** Where its centre was when it first showed. */
  public double firstX() {
    return firstX;
  }

  public double firstY() {
    return firstY;
  }

  boolean isObject() {
    return isObject;
  }

  /** When it began to move. */
  public double since() {
    return since;
  }

  /** When it was last seen to go somewhere. */
  public double progressed() {
    return progressed;
  }

  /** When it last moved. */
  public double stirred() {
    return stirred;
  }

  /** True if it is an object in the newest look, and not just a scrap of one such as its shadow. */
  public boolean shows(double time) {
    return isObject && seen == time && !remnant && time - proved <= trust();
  }

  /** How long it is believed after its last proof: the longer, the longer it has gone on. */
  private double trust() {
    return suspect ? TRUSTED_SECONDS : TRUSTED_SECONDS + TRUST_PER_SECOND * (progressed - since);
  }

  /** True if it is in the middle of a run that has lasted. */
  boolean isRunning(double time) {
    return seen == time && run.hasLasted(time);
  }

  /** True if it is large, and has only just turned up in a calm place. */
  boolean isSudden() {
    return !isObject && large && !suspect && looks < 2;
  }

  void predict(double time) {
    expected.set(bounds);
    expected.move(speedX * (time - seen), speedY * (time - seen));
    margin = MARGIN_PX + (looks == 0 ? UNKNOWN_SPEED * (time - seen) : 0);
    shares = false;
  }

  /** How well a blob fits the prediction, from 0 to about 1. */
  double likeness(Blob blob) {
    double overlap = expected.overlap(blob.bounds, margin);
    double likeness = overlap / Math.max(expected.area(), blob.bounds.area());
    // An object must not be left behind on a bush, or on the hole that it made in the background.
    return blob.stirs() && (blob.proven > 0 || !blob.suspect) ? likeness : likeness / 4;
  }

  /** True if most of a blob lies where this is expected. */
  boolean covers(Blob blob) {
    return 2 * expected.overlap(blob.bounds, margin) > blob.bounds.area();
  }

  /** True if the two are side by side or one, and not passing each other. */
  boolean keepsPaceWith(Track other) {
    return speedX * other.speedX + speedY * other.speedY > 0
        && 2 * Journey.length(speedX - other.speedX, speedY - other.speedY)
            < Journey.length(speedX, speedY);
  }

  void update(Blob blob, double time, double minPixels, double caution) {
    boolean ran = false;
    double elapsed = time - seen;
    if (shares) {
      coast(blob.bounds);
    } else if (time > seen) {
      double x = blob.bounds.centreX() - bounds.centreX();
      double y = blob.bounds.centreY() - bounds.centreY();
      ran = run.step(blob, x, y, time, elapsed, caution);
      double share = looks++ == 0 ? 1 : AGILITY;
      speedX += share * (x / elapsed - speedX);
      speedY += share * (y / elapsed - speedY);
      bounds.set(blob.bounds);
      alone = time;
    }
    seen = time;
    remnant = blob.atEdge && blob.pixels < Math.min(REMNANT * peak, REMNANT_SIZES * minPixels);
    // Someone who walks at the camera makes the place restless, but stays whole.
    boolean whole = blob.isSolid() && blob.isDense() && 2 * blob.pixels > peak && blob.slip < 1;
    suspect = blob.suspect && !(whole && progressed - since > KNOWN_SECONDS);
    large = blob.pixels >= Run.MIN_PIXELS && blob.isSolid();
    peak = Math.max(blob.pixels, isObject ? peak * Math.exp(-elapsed / PEAK_SECONDS) : 0);
    stirred = blob.stirs() ? time : stirred;
    if ((ran || blob.goesSomewhere(isObject, time - since)) && blob.pixels >= minPixels) {
      since = isObject ? since : Math.min(blob.since, ran ? run.since : time);
      isObject = true;
      proved = time;
      progressed = ran ? time : blob.progressed;
      stirred = Math.max(stirred, progressed);
    }
  }

  /** Keeps its size and course, as far as the shared blob allows. */
  private void coast(Rect blob) {
    double width = Math.min(expected.width(), blob.width());
    double height = Math.min(expected.height(), blob.height());
    double left = Math.max(Math.min(expected.left, blob.right - width), blob.left);
    double top = Math.max(Math.min(expected.top, blob.bottom - height), blob.top);
    bounds.set(left, top, left + width, top + height);
  }

  boolean mayShare(double time) {
    return isObject && time - alone < SHARED_SECONDS;
  }

  boolean isOver(double time) {
    return isObject
        ? time - seen > HIDDEN_SECONDS
            || time - stirred > STILL_SECONDS
            || time - proved > (suspect ? STILL_SECONDS : UNPROVEN_SECONDS)
        : time - seen > BLOB_SECONDS;
  }

  void move(double x, double y) {
    bounds.move(x, y);
    firstX += x;
    firstY += y;
  }
}
