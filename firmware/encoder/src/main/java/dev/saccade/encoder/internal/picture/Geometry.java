package dev.saccade.encoder.internal.picture;

/** A picture's size in samples, and in whole macroblocks. */
public record Geometry(int width, int height, int columns, int rows) {
  public static Geometry of(int width, int height) {
    return new Geometry(width, height, (width + 15) / 16, (height + 15) / 16);
  }

  public int macroblocks() {
    return columns * rows;
  }
}
