package dev.saccade.hal.sim;

import java.util.StringJoiner;

/** How the gyro sits: camera rate i is {@code signs[i]} times sensor rate {@code axes[i]}. */
final class Mounting {
  private final int[] axes;
  private final int[] signs;

  private Mounting(int[] axes, int[] signs) {
    this.axes = axes;
    this.signs = signs;
  }

  /** Reads text that the settings have checked, such as {@code y,-x,z}. */
  static Mounting parse(String text) {
    String[] parts = text.split(",", -1);
    Mounting mounting = new Mounting(new int[3], new int[3]);
    for (int i = 0; i < 3; i++) {
      mounting.axes[i] = parts[i].charAt(parts[i].length() - 1) - 'x';
      mounting.signs[i] = parts[i].startsWith("-") ? -1 : 1;
    }
    return mounting;
  }

  /** A picture flipped left to right tilts as before, but pans and rolls the other way. */
  Mounting inMirror() {
    return new Mounting(axes, new int[] {signs[0], -signs[1], -signs[2]});
  }

  void toSensor(double[] camera, double[] sensor) {
    for (int i = 0; i < 3; i++) {
      sensor[axes[i]] = signs[i] * camera[i];
    }
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",");
    for (int i = 0; i < 3; i++) {
      text.add((signs[i] < 0 ? "-" : "") + (char) ('x' + axes[i]));
    }
    return text.toString();
  }
}
