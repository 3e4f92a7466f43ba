package dev.saccade.hal.sim;

import dev.saccade.hal.VideoFormat;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** The built-in scene: a painted street, with walkers and cars that pass along it. */
final class StreetScene implements Scene {
  /** The scene reaches this far past the picture, so that a moving camera sees no edge. */
  private static final double WIDTH_SHARE = 1.7;

  private static final double HEIGHT_SHARE = 1.5;
  private static final int MAX_SIDE = 4096;
  private static final int WALKING_POSES = 12;

  /** Movers turn up again after this share of the picture's width. */
  private static final double ROUND_SHARE = 1.45;

  /** Something that moves at a steady speed in pixels a second, a pose for each stride's step. */
  private record Mover(List<Layer> poses, int top, double start, double speed) {
    int bottom() {
      return top + poses.getFirst().height;
    }
  }

  private final VideoFormat format;
  private final double scale;
  private final double round;
  private final Layer ground;
  private final List<Mover> movers = new ArrayList<>();
  private final Layer.Band emptyStreet;

  StreetScene(VideoFormat camera, int objects, long seed) {
    double wanted = Math.max(camera.width() * WIDTH_SHARE, camera.height() * HEIGHT_SHARE);
    scale = Math.min(1, MAX_SIDE / wanted);
    int width = even(camera.width() * WIDTH_SHARE * scale);
    int height = even(camera.height() * HEIGHT_SHARE * scale);
    format = new VideoFormat(width, height, 1, 1, false, VideoFormat.Matrix.BT601);
    round = camera.width() * scale * ROUND_SHARE;
    double unit = height / StreetPainter.HEIGHT;
    ground =
        new Layer(
            width, height, unit, true, pen -> new StreetPainter(pen, seed).paint(width / unit));
    Grain.add(ground.i420, width, height, seed);
    Random random = new Random(seed);
    for (int i = 0; i < objects; i++) {
      // The golden ratio spreads any number of them evenly, with the first in full view.
      double start = round * ((0.4 + 0.618 * i) % 1);
      int direction = i / 2 % 2 == 0 ? 1 : -1;
      movers.add(
          i % 2 == 0
              ? car(unit, start, direction, random)
              : walker(unit, start, -direction, random));
    }
    movers.sort(Comparator.comparingInt(Mover::bottom));
    int top = movers.stream().mapToInt(Mover::top).min().orElse(0) & ~1;
    int bottom = movers.isEmpty() ? 0 : Math.min(even(movers.getLast().bottom()), height);
    emptyStreet = ground.save(top, bottom);
  }

  private static Mover car(double unit, double start, int direction, Random random) {
    Color paint = Color.getHSBColor(random.nextFloat(), 0.75f, 0.8f);
    Layer car =
        new Layer(
            even(Figures.CAR_WIDTH * unit),
            even(Figures.CAR_HEIGHT * unit),
            unit,
            false,
            pen -> Figures.car(pen, paint, direction));
    double lane = direction > 0 ? StreetPainter.NEAR_LANE : StreetPainter.FAR_LANE;
    double speed = direction * random.nextDouble(130, 200) * unit;
    return new Mover(List.of(car), (int) ((lane - Figures.CAR_HEIGHT) * unit), start, speed);
  }

  private static Mover walker(double unit, double start, int direction, Random random) {
    Color coat = Color.getHSBColor(random.nextFloat(), 0.7f, 0.75f);
    List<Layer> poses = new ArrayList<>();
    for (int pose = 0; pose < WALKING_POSES; pose++) {
      double swing = StrictMath.sin(2 * Math.PI * pose / WALKING_POSES);
      poses.add(
          new Layer(
              even(Figures.WALKER_WIDTH * unit),
              even(Figures.WALKER_HEIGHT * unit),
              unit,
              false,
              pen -> Figures.walker(pen, coat, swing)));
    }
    double feet = StreetPainter.PAVEMENT + random.nextDouble(16, 34);
    double speed = direction * random.nextDouble(55, 75) * unit;
    return new Mover(poses, (int) ((feet - Figures.WALKER_HEIGHT) * unit), start, speed);
  }

  private static int even(double size) {
    return 2 * (int) Math.ceil(size / 2);
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public double scale() {
    return scale;
  }

  @Override
  public byte[] advanceTo(double seconds) {
    emptyStreet.restore();
    for (int i = 0; i < movers.size(); i++) {
      Mover mover = movers.get(i);
      Layer pose = mover.poses.get((int) ((long) (seconds * WALKING_POSES) % mover.poses.size()));
      double travelled = mover.start + mover.speed * seconds;
      double along = travelled - round * Math.floor(travelled / round);
      int left = (int) Math.round((ground.width - round - pose.width) / 2 + along);
      pose.drawAt(left, mover.top, ground);
    }
    return ground.i420;
  }

  @Override
  public void close() {}
}
