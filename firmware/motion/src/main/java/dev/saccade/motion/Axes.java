package dev.saccade.motion;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How a gyro is mounted: which of its axes, with which sign, is each of the camera's. */
public final class Axes {
  private static final String NAMES = "xyz";

  private static final List<Axes> ALL = enumerate();

  private final int[] source;
  private final int[] sign;

  private Axes(int[] source, int[] sign) {
    this.source = source;
    this.sign = sign;
  }

  /**
   * Reads a form such as {@code y,-x,z}.
   *
   * @throws IllegalArgumentException with a message that is fit to show to a user
   */
  public static Axes parse(String text) {
    String plain = text.toLowerCase(Locale.ROOT).replaceAll("[\\s+]", "").replace('\u2212', '-');
    return ALL.stream()
        .filter(axes -> axes.toString().equals(plain))
        .findFirst()
        .orElseThrow(() ->
            new IllegalArgumentException(
                "must name x, y and z once each, with any signs, as in \"y,-x,z\""));
  }

  /** The 24 rotations, which also cover mirrored images, and the 24 left-handed sensors. */
  public static List<Axes> all() {
    return ALL;
  }

  private static List<Axes> enumerate() {
    List<Axes> all = new ArrayList<>();
    int[][] orders = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int[] signs = {1, -1};
    for (int[] order : orders) {
      for (int x : signs) {
        for (int y : signs) {
          for (int z : signs) {
            all.add(new Axes(order, new int[] {x, y, z}));
          }
        }
      }
    }
    return List.copyOf(all);
  }

  /** The sensor's axis that lies along one of the camera's. */
  public int source(int cameraAxis) {
    return source[cameraAxis];
  }

  /** 1 where that axis points the same way as the camera's, else -1. */
  public int sign(int cameraAxis) {
    return sign[cameraAxis];
  }

  /** False for a mapping that no turning of a right-handed sensor can give. */
  public boolean isRotation() {
    boolean cyclic = (source[0] + 1) % 3 == source[1];
    return cyclic == (sign[0] * sign[1] * sign[2] > 0);
  }

  @Override
  public String toString() {
    return name(0) + "," + name(1) + "," + name(2);
  }

  private String name(int cameraAxis) {
    return (sign[cameraAxis] < 0 ? "-" : "") + NAMES.charAt(source[cameraAxis]);
  }
}
