package dev.saccade.motion.internal.detection;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Picture;
import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.Findings.Sighting;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Paints made-up scenes, shows them to a detector, and keeps what it tells. */
final class Stage {
  static final int WIDTH = 320;
  static final int HEIGHT = 180;

  private static final int SIDE = 256;
  private static final float[] GRAIN = grain();

  /** A layer of a scene, which paints over the levels that are there at a time in seconds. */
  interface Layer {
    void paint(float[] levels, double time);
  }

  /** The new level of one pixel. */
  interface Brush {
    double at(int x, int y, double level, double time);
  }

  final List<Findings> findings = new ArrayList<>();
  final Detector detector;
  private final Layer[] layers;
  private final byte[] luma = new byte[WIDTH * HEIGHT * 3 / 2];
  private final float[] ground = new float[WIDTH * HEIGHT];
  private int frame;

  Stage(Layer... layers) {
    this.layers = layers;
    detector = new Detector(WIDTH, HEIGHT, Settings.of().detection(), findings::add);
    everywhere((x, y, _, _) -> 125 + texture(x, y)).paint(ground, 0);
  }

  Stage with(String... assignments) {
    detector.configure(Settings.of(assignments).detection());
    return this;
  }

  /** Plays on up to a time. */
  Stage play(int fps, double untilSeconds) {
    for (; frame < fps * untilSeconds; frame++) {
      float[] levels = ground.clone();
      for (Layer layer : layers) {
        layer.paint(levels, (double) frame / fps);
      }
      for (int at = 0; at < levels.length; at++) {
        float noise = GRAIN[(at * 7919 + frame * 104_729) & (GRAIN.length - 1)] / 8;
        luma[at] = (byte) Math.clamp((int) (levels[at] + noise), 16, 235);
      }
      long time = frame * 1_000_000_000L / fps;
      detector.see(Picture.ofI420(luma, WIDTH, HEIGHT), time);
      detector.judge(time);
    }
    return this;
  }

  Stream<Sighting> sightings() {
    return findings.stream().flatMap(found -> found.objects().stream());
  }

  static double secondsOf(Findings found) {
    return found.detection().timestamp() / 1e9;
  }

  static Layer everywhere(Brush brush) {
    return (levels, time) -> fill(levels, new Box(0, 0, WIDTH, HEIGHT), time, brush);
  }

  private static void fill(float[] levels, Box box, double time, Brush brush) {
    for (int y = Math.max(box.y(), 0); y < Math.min(box.y() + box.height(), HEIGHT); y++) {
      for (int x = Math.max(box.x(), 0); x < Math.min(box.x() + box.width(), WIDTH); x++) {
        levels[y * WIDTH + x] = (float) brush.at(x, y, levels[y * WIDTH + x], time);
      }
    }
  }

  /** A dark, patterned slab, whose centre's x and whose scale depend on the time. */
  static Layer figure(
      DoubleUnaryOperator centreX, int centreY, int width, int height, DoubleUnaryOperator scale) {
    return (levels, time) -> {
      double middle = centreX.applyAsDouble(time);
      double size = scale.applyAsDouble(time);
      int across = (int) (width * size) + 4;
      int down = (int) (height * size) + 4;
      Box around = new Box((int) middle - across / 2, centreY - down / 2, across, down);
      fill(
          levels,
          around,
          time,
          (x, y, level, _) -> {
            double cover =
                Math.clamp(width * size / 2 - Math.abs(x - middle), 0, 1)
                    * Math.clamp(height * size / 2 - Math.abs(y - centreY), 0, 1);
            double coat = 60 + texture((x - middle) / size + 700, (y - centreY) / size + 900);
            return level + cover * (coat - level);
          });
    };
  }

  static Layer walker(double startX, double speed, int centreY) {
    return figure(time -> startX + speed * time, centreY, 13, 42, _ -> 1);
  }

  /** Foliage in the top right, which swings to and fro. */
  static Layer tree() {
    return (levels, now) ->
        fill(
            levels,
            new Box(180, 0, 120, 110),
            now,
            (x, y, _, time) ->
                100 + 2 * texture(x + 350 + 3.5 * Math.sin(5 * time + y / 40.0), y + 300));
  }

  static Layer rain() {
    Random random = new Random(1);
    return (levels, time) -> {
      for (int drop = 0; drop < 25; drop++) {
        Box streak = new Box(random.nextInt(WIDTH), random.nextInt(HEIGHT), 1, 25);
        fill(levels, streak, time, (_, _, level, _) -> level + 50);
      }
    };
  }

  static Layer moth() {
    return (levels, time) -> {
      int x = (int) (160 + 70 * Math.sin(2 * time) + 12 * Math.sin(12 * time));
      int y = (int) (90 + 50 * Math.cos(3 * time));
      fill(levels, new Box(x, y, 4, 3), time, (_, _, _, _) -> 235);
    };
  }

  /** About 13 levels each way, in coarse and fine grain. */
  static double texture(double x, double y) {
    return grainAt(x / 2, y / 2) + grainAt(x / 7 + 50, y / 7 + 80);
  }

  private static double grainAt(double x, double y) {
    int column = (int) x;
    int row = (int) y;
    double upper =
        grain(column, row) + (x - column) * (grain(column + 1, row) - grain(column, row));
    double lower =
        grain(column, row + 1)
            + (x - column) * (grain(column + 1, row + 1) - grain(column, row + 1));
    return upper + (y - row) * (lower - upper);
  }

  private static float grain(int x, int y) {
    return GRAIN[y % SIDE * SIDE + x % SIDE];
  }

  private static float[] grain() {
    Random random = new Random(2);
    float[] grain = new float[SIDE * SIDE];
    for (int at = 0; at < grain.length; at++) {
      grain[at] = (float) (13 * random.nextGaussian());
    }
    return grain;
  }
}
