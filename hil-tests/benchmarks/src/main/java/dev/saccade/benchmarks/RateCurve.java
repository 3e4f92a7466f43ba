package dev.saccade.benchmarks;

import java.util.Comparator;
import java.util.List;

/** An encoder's size against its quality on one clip, joined by straight lines in log size. */
public record RateCurve(List<Point> points) {
  /** One encode. */
  public record Point(long bytes, double psnr) {}

  public RateCurve {
    points = points.stream().sorted(Comparator.comparingDouble(Point::psnr)).toList();
  }

  /**
   * The Bjøntegaard delta rate: the mean change in bits from {@code base} at equal PSNR, in
   * percent, over the PSNR that both reach. NaN if there is none.
   */
  public double bdRate(RateCurve base) {
    double low = Math.max(points.getFirst().psnr(), base.points.getFirst().psnr());
    double high = Math.min(points.getLast().psnr(), base.points.getLast().psnr());
    return low < high
        ? 100 * Math.expm1((area(low, high) - base.area(low, high)) / (high - low))
        : Double.NaN;
  }

  private double area(double low, double high) {
    double area = 0;
    for (int i = 1; i < points.size(); i++) {
      Point a = points.get(i - 1);
      Point b = points.get(i);
      double from = Math.max(low, a.psnr());
      double to = Math.min(high, b.psnr());
      if (from < to) {
        double share = ((from + to) / 2 - a.psnr()) / (b.psnr() - a.psnr());
        area +=
            (to - from)
                * ((1 - share) * Math.log((double) a.bytes())
                    + share * Math.log((double) b.bytes()));
      }
    }
    return area;
  }
}
