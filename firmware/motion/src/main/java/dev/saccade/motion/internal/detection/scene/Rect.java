package dev.saccade.motion.internal.detection.scene;

/** A reusable rectangle. Its right and bottom edges lie just outside it. */
public final class Rect {
  public double left;
  public double top;
  public double right;
  public double bottom;

  public void set(double left, double top, double right, double bottom) {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }

  public void set(Rect other) {
    set(other.left, other.top, other.right, other.bottom);
  }

  /** Empties it, so that it becomes whatever is included next. */
  public void clear() {
    set(Float.MAX_VALUE, Float.MAX_VALUE, -Float.MAX_VALUE, -Float.MAX_VALUE);
  }

  public void include(double left, double top, double right, double bottom) {
    this.left = left < this.left ? left : this.left;
    this.top = top < this.top ? top : this.top;
    this.right = right > this.right ? right : this.right;
    this.bottom = bottom > this.bottom ? bottom : this.bottom;
  }

  public void include(Rect other) {
    include(other.left, other.top, other.right, other.bottom);
  }

  public void move(double x, double y) {
    set(left + x, top + y, right + x, bottom + y);
  }

  public double width() {
    return right - left;
  }

  public double height() {
    return bottom - top;
  }

  public double area() {
    return width() * height();
  }

  public double centreX() {
    return (left + right) / 2;
  }

  public double centreY() {
    return (top + bottom) / 2;
  }

  /** True if the point lies inside, or within a margin. */
  public boolean holds(double x, double y, double margin) {
    return x >= left - margin && x < right + margin && y >= top - margin && y < bottom + margin;
  }

  /** The area that another shares with this one, grown by a margin on every side. */
  public double overlap(Rect other, double margin) {
    double across = Math.min(right + margin, other.right) - Math.max(left - margin, other.left);
    double down = Math.min(bottom + margin, other.bottom) - Math.max(top - margin, other.top);
    return across > 0 && down > 0 ? across * down : 0;
  }
}
