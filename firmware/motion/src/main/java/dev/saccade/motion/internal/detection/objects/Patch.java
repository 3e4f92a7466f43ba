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

  /** Progress is counted in strides of this length, which jitter does not reach. */
  private static final double STRIDE_PX = 0.7;

  /** A stride that bends further from the course, as a cosine, ends the journey. */
  private static final double STRAIGHT = 0.3;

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

  /** When the journey began. */
  double since;

  /** When it last made progress. */
  double strideTime;

  boolean proven;

  /** True if it set out beside a proven patch, and at its pace. */
  boolean escorts;

  /** The length of the journey that the last look ended by turning back; else 0. */
  double turnedAfter;

  private double offsetX;
  private double offsetY;
  private double speedX;
  private double speedY;
  private double originX;
  private double originY;
  private double strideX;
  private double strideY;

  private int strides;
  private float error;
  private double slipped;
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
      move(-speedX * elapsed, -speedY * elapsed);
      since = time - elapsed;
      slipped = scene.slip() * elapsed;
      x = left + HALF;
      y = top + HALF;
      looks++;
      stride(time);
    }
  }

  private static int firstRadius(double elapsed) {
    return Math.clamp(Math.round(MAX_SPEED * elapsed), RADIUS, MAX_RADIUS);
  }

  private void setOut(double time) {
    originX = x;
    originY = y;
    strideX = x;
    strideY = y;
    since = time;
    strideTime = time;
    strides = 0;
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
    return time - strideTime < IDLE_SECONDS;
  }

  private void stride(double time) {
    double length = length(x - strideX, y - strideY);
    if (length < STRIDE_PX) {
      return;
    }
    double course = length(strideX - originX, strideY - originY);
    double along = (x - strideX) * (strideX - originX) + (y - strideY) * (strideY - originY);
    if (along < STRAIGHT * length * course) {
      turnedAfter = strides >= MIN_STRIDES ? course : 0;
      setOut(time);
      return;
    }
    strideX = x;
    strideY = y;
    strideTime = time;
    strides++;
  }

  /**
   * Decides whether the journey is long enough.
   *
   * @param sway how far things here have gone and come back
   * @param caution multiplies the distance
   */
  void judge(double time, double sway, boolean restless, double caution) {
    if (proven || strideTime != time || strides < MIN_STRIDES || time - since < MIN_SECONDS) {
      return;
    }
    if (isOnTheGlass()) {
      return;
    }
    double distance = (length(x - originX, y - originY) - slipped) / caution;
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
        length(x + scene.warp().offsetX(x, y) - glassX, y + scene.warp().offsetY(x, y) - glassY);
    return 4 * inPicture < length(x - originX, y - originY);
  }

  /** True if nothing like it is in the background near where it set out. */
  boolean isNew() {
    template.search(
        scene.background(), (int) (originX - offsetX), (int) (originY - offsetY), HOME_RADIUS);
    return template.error > Math.max(STRANGE * error, MAX_ERROR * template.contrast);
  }

  /** True if it has come far enough to vouch for those that keep pace with it. */
  boolean leads() {
    return proven && length(x - originX, y - originY) >= FAR_PX;
  }

  /** Becomes a leader's escort, if it has just moved as that did. */
  boolean join(Patch leader) {
    double apart = length(speedX - leader.speedX, speedY - leader.speedY);
    escorts = 2 * apart < length(leader.speedX, leader.speedY);
    return escorts;
  }

  /** True once it has been found again, and so has a say in whether its blob moves. */
  boolean hasVoice() {
    return looks >= MIN_STRIDES;
  }

  /** True if it has kept on for a long way, or a long time. */
  boolean hasGoneFar() {
    return length(x - originX, y - originY) >= 2 * FAR_PX || hasKeptOn();
  }

  boolean hasKeptOn() {
    return strideTime - since >= LONG_SECONDS;
  }

  boolean isSlowerThan(double speed) {
    return length(speedX, speedY) < speed;
  }

  void move(double byX, double byY) {
    x += byX;
    y += byY;
    originX += byX;
    originY += byY;
    strideX += byX;
    strideY += byY;
  }

  static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}
