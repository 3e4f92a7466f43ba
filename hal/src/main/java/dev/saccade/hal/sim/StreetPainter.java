package dev.saccade.hal.sim;

import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Random;

/** Paints the still part of the street, back to front. The numbers are the drawing itself. */
final class StreetPainter {
  /** The scene's height in drawing units; the picture shows its middle two thirds. */
  static final double HEIGHT = 1080;

  static final double PAVEMENT = 640;
  static final double FAR_LANE = 752;
  static final double NEAR_LANE = 832;

  private static final int ROAD = 684;
  private static final int VERGE = 850;
  private static final int[] WALLS = {0xb5573f, 0xe0c48f, 0x7f9fa8, 0xd9905a, 0xe8e0d0, 0x8c5a48};
  private static final Color SHADE = new Color(0, 0, 0, 60);
  private static final Color TRIM = new Color(0xf2eee4);

  private final Graphics2D pen;
  private final Random random;
  private final Rectangle2D strip;

  StreetPainter(Graphics2D pen, long seed) {
    this.pen = pen;
    this.random = new Random(seed);
    this.strip = pen.getClip().getBounds2D();
  }

  void paint(double width) {
    sky(width);
    hills(width, 400, new Color(0x8fa9bd));
    hills(width, 470, new Color(0x6c9078));
    for (double x = -between(0, 80); x < width; ) {
      x += house(x) + (random.nextInt(4) == 0 ? between(50, 110) : 0);
    }
    ground(width);
    for (double x = between(0, 200); x < width; x += between(260, 460)) {
      tree(x);
      lamp(x + between(120, 190));
    }
  }

  private void sky(double width) {
    pen.setPaint(new GradientPaint(0, 0, new Color(0x3f7fcc), 0, 520, new Color(0xdcebf5)));
    pen.fill(new Rectangle2D.Double(0, 0, width + 1, PAVEMENT + 1));
    for (double x = 0; x < width; x += between(140, 330)) {
      double y = between(90, 310);
      for (int puff = 0; puff < 22; puff++) {
        double radius = between(14, 36);
        disc(new Color(255, 255, 255, 46), x + between(-85, 85), y - radius / 2, radius, 0.55);
      }
    }
  }

  private void hills(double width, double level, Color color) {
    Path2D ridge = new Path2D.Double();
    ridge.moveTo(0, PAVEMENT);
    double phase = between(0, 100);
    for (int x = 0; x < width + 12; x += 12) {
      double wave = 46 * StrictMath.sin(x / 210.0 + phase) + 17 * StrictMath.sin(x / 71.0 - phase);
      ridge.lineTo(x, level + wave + between(-2, 2));
    }
    ridge.lineTo(width + 12, PAVEMENT);
    Figures.fill(pen, color, ridge);
  }

  /** Returns its width. */
  private double house(double x) {
    int bays = random.nextInt(3, 6);
    int floors = random.nextInt(2, 5);
    double bay = between(40, 54);
    double width = bays * bay + 16;
    double top = PAVEMENT - 84 - floors * 56;
    Color wall = new Color(WALLS[random.nextInt(WALLS.length)]);
    box(wall, x, top, width, PAVEMENT - top);
    for (int brick = 0; brick < width * floors; brick++) {
      Color tint = brick % 2 == 0 ? new Color(0, 0, 0, 22) : new Color(255, 255, 255, 26);
      box(tint, x + between(0, width - 9), top + 4 * random.nextInt(floors * 14 + 20), 9, 3);
    }
    box(SHADE, x + width - 5, top, 5, PAVEMENT - top);
    box(wall.darker(), x + between(24, width - 40), top - 50, 15, 40);
    Color roof = random.nextBoolean() ? new Color(0x4a4e59) : new Color(0x7d3b2e);
    Figures.fill(
        pen,
        roof,
        Figures.polygon(
            x - 4, top, x + 18, top - 34, x + width - 18, top - 34, x + width + 4, top));
    box(SHADE, x, top, width, 6);
    for (int i = 0; i < bays * floors; i++) {
      int floor = i / bays;
      window(x + 8 + (i % bays + 0.5) * bay - 12, top + 16 + floor * 56, 24, 36);
    }
    shop(x, width);
    return width;
  }

  private void window(double x, double y, double width, double height) {
    box(TRIM, x - 2, y - 2, width + 4, height + 4);
    boolean lit = random.nextInt(7) == 0;
    float light = (float) between(0.2, 0.55);
    box(lit ? new Color(0xe9c877) : Color.getHSBColor(0.58f, 0.4f, light), x, y, width, height);
    box(new Color(255, 255, 255, 70), x, y, width, height * between(0.1, 0.6));
    box(TRIM, x + width / 2 - 0.8, y, 1.6, height);
    box(SHADE, x - 3, y + height + 2, width + 6, 3);
  }

  private void shop(double x, double width) {
    Color color = Color.getHSBColor(random.nextFloat(), 0.65f, 0.55f);
    window(x + 14, PAVEMENT - 58, width - 70, 44);
    box(color.darker(), x + width - 44, PAVEMENT - 62, 28, 62);
    box(new Color(0xa9c3d1), x + width - 39, PAVEMENT - 56, 18, 24);
    for (int stripe = 0; stripe < (width - 26) / 10; stripe++) {
      box(stripe % 2 == 0 ? color : TRIM, x + 8 + stripe * 10, PAVEMENT - 80, 10, 20);
    }
    box(SHADE, x + 8, PAVEMENT - 60, width - 18, 6);
  }

  private void ground(double width) {
    box(new Color(0xb3aea3), 0, PAVEMENT, width + 1, ROAD - PAVEMENT);
    box(new Color(0x55585e), 0, ROAD, width + 1, VERGE - ROAD);
    box(new Color(0x558039), 0, VERGE, width + 1, HEIGHT - VERGE + 1);
    box(new Color(0xd4d0c6), 0, ROAD - 5, width + 1, 6);
    box(SHADE, 0, ROAD + 1, width + 1, 4);
    box(new Color(0xc4c0b6), 0, VERGE - 4, width + 1, 9);
    for (double x = 0; x < width; x += between(30, 50)) {
      box(SHADE, x, PAVEMENT, 1.2, ROAD - PAVEMENT);
      disc(new Color(0, 0, 0, 14), x, between(ROAD + 16, VERGE - 16), between(20, 70), 0.14);
    }
    for (int x = 0; x < width; x += 130) {
      box(TRIM, x + between(0, 8), (FAR_LANE + NEAR_LANE) / 2 - 26, between(58, 72), 5);
    }
    for (int blade = 0; blade < width * 2; blade++) {
      Color green = Color.getHSBColor((float) between(0.2, 0.3), 0.6f, (float) between(0.3, 0.7));
      Color color = blade % 23 == 0 ? new Color(0xf4e48a) : green;
      box(color, between(0, width), between(VERGE + 4, HEIGHT), 2.2, blade % 23 == 0 ? 3 : 9);
    }
  }

  private void tree(double x) {
    disc(SHADE, x + 8, PAVEMENT + 9, 46, 0.12);
    box(new Color(0x4f3a28), x - 5, PAVEMENT - 100, 10, 108);
    for (int leaf = 0; leaf < 260; leaf++) {
      double turn = between(0, 2 * Math.PI);
      double reach = 62 * Math.sqrt(random.nextDouble());
      double rise = reach * StrictMath.sin(turn);
      float light = (float) (0.42 + rise / 420 + between(-0.1, 0.12));
      Color green = Color.getHSBColor((float) between(0.23, 0.31), 0.66f, light);
      disc(green, x + reach * StrictMath.cos(turn), PAVEMENT - 140 - rise, between(4, 11), 0.85);
    }
  }

  private void lamp(double x) {
    Color iron = new Color(0x2b3036);
    box(iron, x - 2, PAVEMENT - 140, 4, 148);
    disc(new Color(0xfff6d6), x, PAVEMENT - 146, 9, 1);
    box(iron, x - 10, PAVEMENT - 157, 20, 5);
  }

  private void box(Color color, double x, double y, double width, double height) {
    if (shows(y, y + height)) {
      Figures.fill(pen, color, new Rectangle2D.Double(x, y, width, height));
    }
  }

  private void disc(Color color, double x, double y, double radius, double flatness) {
    double half = radius * flatness;
    if (shows(y - half, y + half)) {
      Figures.fill(pen, color, new Ellipse2D.Double(x - radius, y - half, 2 * radius, 2 * half));
    }
  }

  /** The street is painted once for each strip, and Java 2D is slow to pass over a shape. */
  private boolean shows(double top, double bottom) {
    return bottom >= strip.getMinY() && top <= strip.getMaxY();
  }

  private double between(double least, double most) {
    return random.nextDouble(least, most);
  }
}
