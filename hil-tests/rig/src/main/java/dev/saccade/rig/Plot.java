package dev.saccade.rig;

import java.util.List;
import java.util.stream.IntStream;

/** One series as inline SVG, with the faults as numbered bands behind it. */
final class Plot {
  private static final double LEFT = 40;
  private static final double RIGHT = 352;
  private static final double TOP = 16;
  private static final double BOTTOM = 112;
  private static final int MAX_NUMBERED_FAULTS = 14;

  /** The line breaks where points are missing for this many of their usual steps. */
  private static final double GAP_STEPS = 10;

  private final Series series;
  private final double span;
  private final double tick;
  private final double ceiling;

  Plot(Series series, double span) {
    this.series = series;
    this.span = span;
    double peak = series.points().stream().mapToDouble(Point::value).max().orElse(0);
    tick = roundStep(Math.max(peak, 1) / 4);
    ceiling = tick * (Math.floor(peak / tick) + 1);
  }

  /** The least of 1, 2 or 5 times a power of ten that is no smaller. */
  private static double roundStep(double least) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double share = least / power;
    return power * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
  }

  void draw(List<Strike> strikes, Markup html) {
    html.add(
        "<figure><figcaption>%1$s</figcaption><svg viewBox=\"0 0 364 130\" role=\"img\" aria-label=\"%1$s\">",
        series.title());
    for (int i = 0; i < strikes.size(); i++) {
      Strike strike = strikes.get(i);
      double width = Math.max(1.5, x(strike.end()) - x(strike.start()));
      html.add(
          "<rect class=\"fault\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"><title>%s</title></rect>",
          x(strike.start()), TOP, width, BOTTOM - TOP, strike.fault().describe());
      if (strikes.size() <= MAX_NUMBERED_FAULTS) {
        html.add(
            "<text class=\"number\" x=\"%s\" y=\"%s\">%s</text>",
            x(strike.start()) + width / 2, TOP - 4, i + 1);
      }
    }
    for (int i = 0; i * tick < ceiling + tick / 2; i++) {
      html.add("<path class=\"grid\" d=\"M%s %sH%s\"/>", LEFT, y(i * tick), RIGHT)
          .add(
              "<text class=\"left\" x=\"%s\" y=\"%s\">%s</text>",
              LEFT - 5, y(i * tick) + 3, i * tick);
    }
    double step = roundStep(span / 6);
    for (int i = 0; i * step <= span; i++) {
      html.add("<text x=\"%s\" y=\"%s\">%s s</text>", x(i * step), BOTTOM + 14, i * step);
    }
    html.add("<path class=\"line\" d=\"%s\"/></svg></figure>", line());
  }

  private String line() {
    List<Point> points = series.points();
    double usualStep =
        IntStream.range(1, points.size())
            .mapToDouble(i -> points.get(i).seconds() - points.get(i - 1).seconds())
            .sorted()
            .skip(points.size() / 2)
            .findFirst()
            .orElse(span);
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < points.size(); i++) {
      Point point = points.get(i);
      boolean joins =
          i > 0 && point.seconds() - points.get(i - 1).seconds() < GAP_STEPS * usualStep;
      String place = Limit.show(x(point.seconds())) + " " + Limit.show(y(point.value()));
      // A line of no length shows a lone point as a dot.
      path.append(joins ? "L" + place : "M" + place + "h0");
    }
    return path.toString();
  }

  private double x(double seconds) {
    return LEFT + (RIGHT - LEFT) * Math.clamp(seconds / span, 0, 1);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * Math.clamp(value / ceiling, 0, 1);
  }
}
