package dev.saccade.motion.internal.flow;

import dev.saccade.encoder.Picture;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The luma of the pictures that the encoder holds, and of their reference, in reused buffers. */
public final class LumaHistory {
  /** Above any preset's delay. Past it the oldest picture goes, and its frame is not analysed. */
  private static final int MAX_PICTURES = 24;

  private static final long FREE = Long.MIN_VALUE;

  private final Grid grid;
  private final List<byte[]> planes = new ArrayList<>();
  private final long[] times = new long[MAX_PICTURES];

  public LumaHistory(Grid grid) {
    this.grid = grid;
  }

  public void add(Picture picture, long time) {
    int slot = 0;
    for (int i = 1; i < planes.size(); i++) {
      slot = times[i] < times[slot] ? i : slot;
    }
    if (planes.isEmpty() || (times[slot] != FREE && planes.size() < MAX_PICTURES)) {
      slot = planes.size();
      planes.add(new byte[grid.width() * grid.height()]);
    }
    times[slot] = time;
    Picture.Plane luma = picture.y();
    byte[] plane = planes.get(slot);
    for (int row = 0; row < grid.height(); row++) {
      int from = luma.offset() + row * luma.stride();
      System.arraycopy(luma.data(), from, plane, row * grid.width(), grid.width());
    }
  }

  public byte @Nullable [] at(long time) {
    for (int i = 0; i < planes.size(); i++) {
      if (times[i] == time) {
        return planes.get(i);
      }
    }
    return null;
  }

  /** Frees the pictures after {@code after}, up to and with {@code last}. */
  public void release(long after, long last) {
    for (int i = 0; i < planes.size(); i++) {
      if (times[i] > after && times[i] <= last) {
        times[i] = FREE;
      }
    }
  }
}
