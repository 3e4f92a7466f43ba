package dev.saccade.picture.internal.mask;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.Painter;
import dev.saccade.picture.internal.Painter.Area;
import dev.saccade.picture.internal.Step;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Paints the privacy masks black. Each grows outward to whole chroma samples, so none leaks. */
public final class Masker implements Step {
  /** In pixels: an edge that is whole but for rounding does not take in another column. */
  private static final double ROUNDING = 1e-6;

  private final Painter painter;
  private final Area[] areas;
  private final byte[] blackRow;

  private Masker(VideoFormat format, List<List<Double>> masks) {
    painter = new Painter(format);
    areas = masks.stream().map(mask -> areaOf(mask, format)).toArray(Area[]::new);
    blackRow = new byte[format.width()];
    Arrays.fill(blackRow, Painter.black(format));
  }

  /** Each mask is x, y, width and height, in fractions of the picture. */
  public static Optional<Step> of(VideoFormat format, List<List<Double>> masks) {
    return masks.isEmpty() ? Optional.empty() : Optional.of(new Masker(format, masks));
  }

  /** The pixels that a mask covers. */
  public static Area areaOf(List<Double> mask, VideoFormat format) {
    int left = evenBelow(mask.get(0), format.width());
    int top = evenBelow(mask.get(1), format.height());
    int right = Math.max(evenAbove(mask.get(0) + mask.get(2), format.width()), left + 2);
    int bottom = Math.max(evenAbove(mask.get(1) + mask.get(3), format.height()), top + 2);
    return new Area(left, top, right - left, bottom - top);
  }

  private static int evenBelow(double fraction, int side) {
    return Math.min((int) (fraction * side + ROUNDING) & ~1, side - 2);
  }

  private static int evenAbove(double fraction, int side) {
    return Math.min(((int) Math.ceil(fraction * side - ROUNDING) + 1) & ~1, side);
  }

  @Override
  public Frame apply(Frame frame) {
    for (Area area : areas) {
      painter.paint(frame, area, blackRow, 0);
    }
    return frame;
  }
}
