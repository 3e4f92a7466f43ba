package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Scene;

/** A bit of texture that is followed from look to look, to learn whether it goes anywhere. */
final class Patch {
  private static final double HALF = Template.SIDE / 2.0;

  /** A new patch is sought as far as this speed takes it; a known one, near its course. */
  private static final double MAX_SPEED = 45;

  private static final int MAX_RADIUS = 6;
  private static final int RADIUS = 2;

  /** A match may be off by this share of the contrast, plus a multiple of the noise. */
  private static final float MAX_ERROR = 0.6f;

  private static final float NOISES = 1.2f;

  /** A match this good keeps its template, so that slow motion adds up. */
  private static final float GOOD_ERROR = 0.35f;

  /** Each new template may have slipped this far, which on rippling water adds up to a journey. */
  private static final double CUT_PX = 0.3;

  private static final float MIN_GRIP = 1.5f;

  private static final double IDLE_SECONDS = 1.2;

  /** The distance that proves a thing that is new to the place. */
  private static final double NEAR_PX = 3;

  /** The distance that proves a thing that has kept on for a long time. */
  private static final double CREEP_PX = 2.5;

  private static final double LONG_SECONDS = 1.5;

  /** The distance that proves what could be a piece of the background, blown aside. */
  private static final double FAR_PX = 8;

  private static final int MIN_STRIDES = 2;
  private static final double MIN_SECONDS = 0.19;

  /** A thing is new if the background within this radius matches this many times worse. */
  private static final int HOME_RADIUS = 5;

  private static final float STRANGE = 2;

  private final Scene scene;
  private final Template template;

  /** The centre. */
  double x;

  double y;

  final Journey journey = new Journey();
  boolean proven;

  /** True if it set out beside a proven patch, and at its pace. */
  boolean escorts;

  /** The length of the journey that the last look ended by turning back; else 0. */
  double turnedAfter;

  private double offsetX;
  private double offsetY;
  private double speedX;
  private double speedY;
  private float error;

  /** How far the ground itself may have slid on the way. */
  private double slipped;

  /** Where it set out, in the picture and not in the background. */
  private double glassX;

  private double glassY;
  private int cuts;
  private int looks;

  Patch(Scene scene) {
    this.scene = scene;
    template = new Template(scene);
  }

  /** Starts near a point; false if there is nothing to hold on to. */
  boolean start(double nearX, double nearY, double time, double elapsed) {
    int left =
        (int) Math.max(Math.min(nearX + 0.5, scene.seen().right - HALF) - HALF, scene.seen().left);
    int top =
        (int) Math.max(Math.min(nearY + 0.5, scene.seen().bottom - HALF) - HALF, scene.seen().top);
    if (!template.fits(left, top)) {
      return false;
    }
    template.cut(left, top);
    x = left + HALF;
    y = top + HALF;
    offsetX = HALF;
    offsetY = HALF;
    speedX = 0;
    speedY = 0;
    looks = 0;
    setOut(time);
    if (template.grip() <= MIN_GRIP + scene.noise()) {
      return false;
    }
    lookBack(left, top, time, elapsed);
    return true;
  }

  /** Finding it in the look before saves a look's wait. */
  private void lookBack(int left, int top, double time, double elapsed) {
    template.search(scene.lastView(), left, top, firstRadius(elapsed));
    if (template.error - NOISES * scene.noise() < GOOD_ERROR * template.contrast) {
      speedX = (left - template.foundX - template.fraction(scene.lastView(), 1, 0)) / elapsed;
      speedY = (top - template.foundY - template.fraction(scene.lastView(), 0, 1)) / elapsed;
      journey.move(-speedX * elapsed, -speedY * elapsed);
      journey.since = time - elapsed;
      slipped = scene.slip() * elapsed;
      looks++;
      stride(time);
    }
  }

  private static int firstRadius(double elapsed) {
    return Math.clamp(Math.round(MAX_SPEED * elapsed), RADIUS, MAX_RADIUS);
  }

  private void setOut(double time) {
    journey.begin(x, y, time);
    cuts = 0;
    slipped = 0;
    glassX = x + scene.warp().offsetX(x, y);
    glassY = y + scene.warp().offsetY(x, y);
    proven = false;
    escorts = false;
  }

  /** Finds the patch in the newest view; false if it is lost, or has come to rest. */
  boolean follow(double time, double elapsed) {
    turnedAfter = 0;
    template.relight();
    template.search(
        scene.view(),
        (int) Math.rint(x - offsetX + speedX * elapsed),
        (int) Math.rint(y - offsetY + speedY * elapsed),
        looks++ == 0 ? firstRadius(elapsed) : RADIUS);
    template.consider(scene.view(), (int) Math.rint(x - offsetX), (int) Math.rint(y - offsetY));
    error = template.error;
    float excess = error - NOISES * scene.noise();
    if (excess > MAX_ERROR * template.contrast) {
      return false;
    }
    double nextX = template.foundX + template.fraction(scene.view(), 1, 0) + offsetX;
    double nextY = template.foundY + template.fraction(scene.view(), 0, 1) + offsetY;
    speedX = (nextX - x) / elapsed;
    speedY = (nextY - y) / elapsed;
    x = nextX;
    y = nextY;
    if (excess > GOOD_ERROR * template.contrast) {
      template.cut(template.foundX, template.foundY);
      offsetX = x - template.foundX;
      offsetY = y - template.foundY;
      cuts++;
    }
    slipped += scene.slip() * elapsed;
    stride(time);
    return time - journey.progressed < IDLE_SECONDS;
  }

  private void stride(double time) {
    if (!journey.goOn(x, y, time)) {
      turnedAfter = journey.strides >= MIN_STRIDES ? journey.course() : 0;
      setOut(time);
    }
  }

  /**
   * Decides whether the journey is long enough.
   *
   * @param sway how far things here have gone and come back
   * @param caution multiplies the distance
   */
  void judge(double time, double sway, boolean restless, double caution) {
    if (proven
        || journey.progressed != time
        || journey.strides < MIN_STRIDES
        || time - journey.since < MIN_SECONDS
        || isOnTheGlass()) {
      return;
    }
    double distance = (journey.distanceTo(x, y) - slipped) / caution;
    double beyondSway = distance - (sway + (restless ? cuts * CUT_PX : 0)) / caution;
    proven =
        beyondSway >= FAR_PX
            || (escorts && distance >= NEAR_PX)
            || (beyondSway >= CREEP_PX && hasKeptOn())
            || ((restless ? beyondSway : distance) >= NEAR_PX && isNew());
  }

  /** True if it stays put in the picture while the camera turns, as a mask or a raindrop does. */
  private boolean isOnTheGlass() {
    double inPicture =
        Journey.length(
            x + scene.warp().offsetX(x, y) - glassX, y + scene.warp().offsetY(x, y) - glassY);
    return 4 * inPicture < journey.distanceTo(x, y);
  }

  /** True if nothing like it is in the background near where it set out. */
  boolean isNew() {
    template.search(
        scene.background(),
        (int) (journey.originX - offsetX),
        (int) (journey.originY - offsetY),
        HOME_RADIUS);
    return template.error > Math.max(STRANGE * error, MAX_ERROR * template.contrast);
  }

  /** True if it has come far enough to vouch for those that keep pace with it. */
  boolean leads() {
    return proven && journey.distanceTo(x, y) >= FAR_PX;
  }

  /** Becomes a leader's escort, if it has just moved as that did. */
  boolean join(Patch leader) {
    double apart = Journey.length(speedX - leader.speedX, speedY - leader.speedY);
    escorts = 2 * apart < Journey.length(leader.speedX, leader.speedY);
    return escorts;
  }

  /** True once it has been found again, and so has a say in whether its blob moves. */
  boolean hasVoice() {
    return looks >= MIN_STRIDES;
  }

  /** True if it has kept on for a long way, or a long time. */
  boolean hasGoneFar() {
    return journey.distanceTo(x, y) >= 2 * FAR_PX || hasKeptOn();
  }

  boolean hasKeptOn() {
    return journey.progressed - journey.since >= LONG_SECONDS;
  }

  boolean isSlowerThan(double speed) {
    return Journey.length(speedX, speedY) < speed;
  }

  void move(double byX, double byY) {
    x += byX;
    y += byY;
    journey.move(byX, byY);
  }
}
