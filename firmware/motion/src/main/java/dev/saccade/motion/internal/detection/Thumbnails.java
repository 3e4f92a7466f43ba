package dev.saccade.motion.internal.detection;

import dev.saccade.encoder.Picture;
import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Shrinker;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The thumbnails that wait for the encoder to finish their frames. */
final class Thumbnails {
  /** A picture's luma, shrunk. */
  static final class Thumbnail {
    final float[] levels;
    long time;

    private Thumbnail(int pixels) {
      levels = new float[pixels];
    }
  }

  private static final int MAX_WAITING = 32;

  private final Raster raster;
  private final Shrinker shrinker;
  private final Deque<Thumbnail> waiting = new ArrayDeque<>();
  private final Deque<Thumbnail> spare = new ArrayDeque<>();

  Thumbnails(Raster raster) {
    this.raster = raster;
    shrinker = new Shrinker(raster);
  }

  void add(Picture picture, long time) {
    Thumbnail thumbnail = waiting.size() == MAX_WAITING ? waiting.poll() : spare.poll();
    if (thumbnail == null) {
      thumbnail = new Thumbnail(raster.pixels());
    }
    shrinker.shrink(picture.y(), thumbnail.levels);
    thumbnail.time = time;
    waiting.add(thumbnail);
  }

  /** The oldest, if it is no later than a time. It is good until the next {@link #add}. */
  @Nullable Thumbnail takeUpTo(long time) {
    if (waiting.isEmpty() || waiting.getFirst().time > time) {
      return null;
    }
    spare.push(waiting.remove());
    return spare.peek();
  }
}
