package dev.saccade.encoder.internal;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.Headers;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The reference pictures that the decoder holds. Besides the newest I or P picture, it keeps at
 * most one older: the last of a low layer, whose better quality is what makes it worth a search. A
 * calm scene keeps that one for long, as it shows the background that moving things uncover.
 */
final class References {
  /** In reference pictures: well short of where their numbers wrap. */
  private static final int LONGEST_KEPT = Headers.FRAME_NUM_MASK / 2;

  private final Geometry geometry;
  private final boolean keepsOlder;
  private final boolean keepsBackground;
  private final int capacity;
  private final List<ReferencePicture> stored = new ArrayList<>();
  private final List<ReferencePicture> retired = new ArrayList<>();
  private final List<ReferencePicture> spare = new ArrayList<>();
  private @Nullable ReferencePicture newest;
  private @Nullable ReferencePicture older;
  private boolean newestIsAnchor;
  private int nextFrameNum;

  References(Geometry geometry, Toolset tools) {
    this.geometry = geometry;
    keepsOlder = tools.has(Tool.SECOND_REFERENCE) || tools.has(Tool.B_FRAMES);
    keepsBackground = !tools.has(Tool.B_FRAMES);
    capacity = tools.has(Tool.B_FRAMES) ? 3 : keepsOlder ? 2 : 1;
  }

  /** max_num_ref_frames. */
  int capacity() {
    return capacity;
  }

  int count() {
    return stored.size();
  }

  ReferencePicture newest() {
    return Objects.requireNonNull(newest);
  }

  @Nullable ReferencePicture older() {
    return older;
  }

  /** A picture to code into. It stays spare unless it is then stored. */
  ReferencePicture target() {
    if (spare.isEmpty()) {
      spare.add(new ReferencePicture(geometry));
    }
    return spare.getLast();
  }

  /** Numbers the slice's picture, and returns the references that storing it would retire. */
  List<ReferencePicture> plan(Slice slice) {
    slice.picture.frameNum = slice.type == Slice.I ? 0 : nextFrameNum;
    retired.clear();
    for (int i = 0; i < stored.size() && slice.type != Slice.B; i++) {
      if (stored.get(i) != nextOlder(slice)) {
        retired.add(stored.get(i));
      }
    }
    return retired;
  }

  private @Nullable ReferencePicture nextOlder(Slice slice) {
    if (slice.type == Slice.I || !keepsOlder) {
      return null;
    }
    return newestIsAnchor ? newest : older;
  }

  /** Stores the slice's picture, as planned. */
  void store(Slice slice, boolean anchor, boolean calm) {
    stored.add(spare.removeLast());
    for (int i = 0; i < retired.size(); i++) {
      stored.remove(retired.get(i));
      spare.add(retired.get(i));
    }
    if (slice.type != Slice.B) {
      older = nextOlder(slice);
      newest = slice.picture;
      newestIsAnchor = anchor && !(calm && showsBackground(older, newest));
    }
    nextFrameNum = (slice.picture.frameNum + 1) & Headers.FRAME_NUM_MASK;
  }

  private boolean showsBackground(@Nullable ReferencePicture kept, ReferencePicture now) {
    return keepsBackground && kept != null && Headers.age(now, kept) < LONGEST_KEPT;
  }
}
