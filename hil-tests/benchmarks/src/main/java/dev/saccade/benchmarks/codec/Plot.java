package dev.saccade.benchmarks.codec;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Draws bits against CPU time as SVG, each relative to one encoder, on logarithmic axes. */
final class Plot {
  /** {@code cpu} is a ratio, and {@code bits} a percentage. */
  record Mark(String name, double cpu, double bits, boolean ours) {}

  private static final int WIDTH = 760;
  private static final int HEIGHT = 460;
  private static final int LEFT = 70;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 52;
  private static final int BOTTOM = HEIGHT - 56;
  private static final int RADIUS = 5;
  private static final int LINE_HEIGHT = 14;
  private static final double CHAR_WIDTH = 7.9;
  private static final String OURS = "#c2410c";
  private static final String THEIRS = "#475569";
  private static final double[] CPU_TICKS = {0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200};
  private static final double[] BITS_TICKS = {
    10, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000
  };

  private record Axis(double least, double most, int from, int to) {
    static Axis around(
        List<Mark> marks, ToDoubleFunction<Mark> value, double margin, int from, int to) {
      DoubleSummaryStatistics range = marks.stream().mapToDouble(value).summaryStatistics();
      return new Axis(range.getMin() / margin, range.getMax() * margin, from, to);
    }

    double at(double value) {
      return from + (to - from) * Math.log(value / least) / Math.log(most / least);
    }

    double[] within(double[] ticks) {
      return Arrays.stream(ticks).filter(tick -> tick >= least && tick <= most).toArray();
    }
  }

  private final List<Mark> marks;
  private final String base;
  private final Axis x;
  private final Axis y;
  private final StringBuilder svg = new StringBuilder();
  private final List<Rectangle2D> taken = new ArrayList<>();

  Plot(List<Mark> marks, String base) {
    this.marks = marks;
    this.base = base;
    x = Axis.around(marks, Mark::cpu, 1.6, LEFT, RIGHT);
    y = Axis.around(marks, Mark::bits, 1.15, BOTTOM, TOP);
  }

  String svg() {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='13' fill='%s'>",
        WIDTH, HEIGHT, THEIRS);
    add("<rect width='%d' height='%d' fill='white'/>", WIDTH, HEIGHT);
    add(
        "<text x='%d' y='30' font-size='16' font-weight='bold'>Bits against CPU time: lower left is better</text>",
        LEFT);
    drawAxes();
    String line =
        marks.stream()
            .filter(Mark::ours)
            .map(mark -> Table.fixed(x.at(mark.cpu()), 1) + "," + Table.fixed(y.at(mark.bits()), 1))
            .collect(Collectors.joining(" "));
    add("<polyline points='%s' fill='none' stroke='%s' stroke-opacity='0.4'/>", line, OURS);
    marks.forEach(mark ->
        taken.add(
            new Rectangle2D.Double(
                x.at(mark.cpu()) - RADIUS, y.at(mark.bits()) - RADIUS, 2 * RADIUS, 2 * RADIUS)));
    marks.reversed().forEach(this::drawMark);
    return svg.append("</svg>\n").toString();
  }

  private void drawAxes() {
    for (double tick : x.within(CPU_TICKS)) {
      add("<path d='M%.1f %dV%d' stroke='#e2e8f0'/>", x.at(tick), TOP, BOTTOM);
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s×</text>",
          x.at(tick), BOTTOM + 18, Table.fixed(tick, tick < 1 ? 1 : 0));
    }
    for (double tick : y.within(BITS_TICKS)) {
      add("<path d='M%d %.1fH%d' stroke='#e2e8f0'/>", LEFT, y.at(tick), RIGHT);
      add("<text x='%d' y='%.1f' text-anchor='end'>%.0f%%</text>", LEFT - 6, y.at(tick) + 4, tick);
    }
    add("<path d='M%d %dV%dH%d' fill='none' stroke='#94a3b8'/>", LEFT, TOP, BOTTOM, RIGHT);
    add(
        "<text x='%d' y='%d' text-anchor='middle'>CPU time a frame, against %s</text>",
        (LEFT + RIGHT) / 2, HEIGHT - 14, base);
    add(
        "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>Bits at equal PSNR, against %s</text>",
        (TOP + BOTTOM) / 2, base);
  }

  private void drawMark(Mark mark) {
    double cx = x.at(mark.cpu());
    double cy = y.at(mark.bits());
    String colour = mark.ours() ? OURS : THEIRS;
    Rectangle2D label = placeLabel(cx, cy, mark.name().length() * CHAR_WIDTH);
    taken.add(label);
    add("<circle cx='%.1f' cy='%.1f' r='%d' fill='%s'/>", cx, cy, RADIUS, colour);
    add(
        "<text x='%.1f' y='%.1f' text-anchor='middle' fill='%s'>%s</text>",
        label.getCenterX(), label.getMaxY() - 3, colour, mark.name());
  }

  // The first free place of: right, left, above, below.
  private Rectangle2D placeLabel(double cx, double cy, double width) {
    int gap = RADIUS + 2;
    List<Rectangle2D> places =
        List.of(
            new Rectangle2D.Double(cx + gap, cy - LINE_HEIGHT / 2.0, width, LINE_HEIGHT),
            new Rectangle2D.Double(cx - gap - width, cy - LINE_HEIGHT / 2.0, width, LINE_HEIGHT),
            new Rectangle2D.Double(cx - width / 2, cy - gap - LINE_HEIGHT, width, LINE_HEIGHT),
            new Rectangle2D.Double(cx - width / 2, cy + gap, width, LINE_HEIGHT));
    return places.stream()
        .filter(place ->
            place.getMinX() >= LEFT
                && place.getMaxX() <= WIDTH
                && taken.stream().noneMatch(place::intersects))
        .findFirst()
        .orElse(places.getLast());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
