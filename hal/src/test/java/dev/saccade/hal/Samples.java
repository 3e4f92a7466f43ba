package dev.saccade.hal;

import java.util.ArrayList;
import java.util.List;

/** Collects what a gyro hands over. */
public final class Samples implements Gyro.Sink {
  /** One sample. */
  public record Sample(long time, int x, int y, int z, int flags) {}

  public final List<Sample> all = new ArrayList<>();

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    all.add(new Sample(timestamp, x, y, z, flags));
  }

  public List<Sample> flagged(int flag) {
    return all.stream().filter(sample -> (sample.flags & flag) != 0).toList();
  }

  public boolean riseStrictly() {
    for (int i = 1; i < all.size(); i++) {
      if (all.get(i).time <= all.get(i - 1).time) {
        return false;
      }
    }
    return true;
  }
}
