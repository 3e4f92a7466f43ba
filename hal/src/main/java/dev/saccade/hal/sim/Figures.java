package dev.saccade.hal.sim;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;

/** Draws what moves in the street, in the units of {@link StreetPainter}. */
final class Figures {
  static final double CAR_WIDTH = 240;
  static final double CAR_HEIGHT = 90;
  static final double WALKER_WIDTH = 52;
  static final double WALKER_HEIGHT = 92;

  private static final Color SHADOW = new Color(0, 0, 0, 90);
  private static final Color SKIN = new Color(0xc9966f);
  private static final Color DARK = new Color(0x23262d);

  private Figures() {}

  /** A car that faces right when {@code direction} is 1, and left when it is -1. */
  static void car(Graphics2D pen, Color paint, int direction) {
    pen.translate(direction > 0 ? 0 : CAR_WIDTH, 0);
    pen.scale(direction, 1);
    fill(pen, SHADOW, new Ellipse2D.Double(2, 76, 236, 13));
    pen.setPaint(new GradientPaint(0, 10, paint.brighter(), 0, 76, paint.darker()));
    pen.fill(polygon(20, 40, 52, 6, 140, 4, 184, 38));
    pen.fill(new RoundRectangle2D.Double(6, 34, 228, 40, 26, 26));
    pen.setPaint(new GradientPaint(60, 6, new Color(0xb8d4e6), 110, 44, new Color(0x2c3e50)));
    pen.fill(polygon(36, 35, 57, 11, 96, 10, 96, 35));
    pen.fill(polygon(102, 35, 102, 10, 137, 9, 169, 35));
    for (int door = 40; door < 180; door += 59) {
      fill(pen, SHADOW, new Rectangle2D.Double(door, 37, 1.5, 32));
      fill(pen, Color.LIGHT_GRAY, new Rectangle2D.Double(door + 7, 42, door < 150 ? 11 : 0, 3));
    }
    fill(pen, SHADOW, new Rectangle2D.Double(10, 62, 220, 4));
    fill(pen, new Color(0xfff3c4), new Ellipse2D.Double(216, 42, 16, 10));
    fill(pen, new Color(0xc0281e), new Rectangle2D.Double(7, 43, 9, 10));
    for (int wheel : new int[] {52, 186}) {
      fill(pen, DARK, new Ellipse2D.Double(wheel - 19, 48, 38, 38));
      fill(pen, Color.LIGHT_GRAY, new Ellipse2D.Double(wheel - 10, 57, 20, 20));
      fill(pen, Color.GRAY, new Ellipse2D.Double(wheel - 4, 63, 8, 8));
    }
  }

  /** A walker whose legs stand {@code swing} apart, from -1 to 1. */
  static void walker(Graphics2D pen, Color coat, double swing) {
    double middle = WALKER_WIDTH / 2;
    fill(pen, SHADOW, new Ellipse2D.Double(6, 85, 40, 6));
    limb(pen, DARK, 8, middle, 50, middle + 14 * swing, 84);
    limb(pen, new Color(0x34405a), 8, middle, 50, middle - 14 * swing, 84);
    limb(pen, coat.darker(), 6, middle, 24, middle - 13 * swing, 50);
    limb(pen, coat, 17, middle, 26, middle, 48);
    limb(pen, coat.brighter(), 6, middle, 24, middle + 13 * swing, 50);
    fill(pen, DARK, new Ellipse2D.Double(middle - 8, 1, 16, 14));
    fill(pen, SKIN, new Ellipse2D.Double(middle - 6, 6, 12, 12));
  }

  private static void limb(
      Graphics2D pen, Color color, float width, double x0, double y0, double x1, double y1) {
    pen.setColor(color);
    pen.setStroke(new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    pen.draw(new Line2D.Double(x0, y0, x1, y1));
  }

  static void fill(Graphics2D pen, Color color, Shape shape) {
    pen.setColor(color);
    pen.fill(shape);
  }

  /** From x and y of each corner in turn. */
  static Shape polygon(double... corners) {
    Path2D outline = new Path2D.Double();
    outline.moveTo(corners[0], corners[1]);
    for (int i = 2; i < corners.length; i += 2) {
      outline.lineTo(corners[i], corners[i + 1]);
    }
    return outline;
  }
}
