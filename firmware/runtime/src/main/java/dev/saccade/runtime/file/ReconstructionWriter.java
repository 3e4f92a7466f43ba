package dev.saccade.runtime.file;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.Y4mWriter;
import dev.saccade.runtime.internal.path.Outlet;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Writes what a decoder will show, in the order in which it will show it. */
final class ReconstructionWriter implements Outlet {
  /** Holds the place of a frame that was skipped, of which a decoder shows nothing. */
  private static final byte[] SKIPPED = {};

  private final Y4mWriter out;
  private final int frameBytes;
  private final Map<Long, byte[]> early = new HashMap<>();
  private final Deque<byte[]> spare = new ArrayDeque<>();
  private long next;

  ReconstructionWriter(Y4mWriter out, VideoFormat format) {
    this.out = out;
    this.frameBytes = format.frameBytes();
  }

  @Override
  public void write(EncodedFrame frame) throws IOException {
    byte[] picture = SKIPPED;
    if (frame.type() != EncodedFrame.Type.SKIPPED) {
      picture = spare.isEmpty() ? new byte[frameBytes] : spare.pop();
      frame.copyReconstruction(picture);
    }
    early.put(frame.displayIndex(), picture);
    while ((picture = early.remove(next)) != null) {
      next++;
      if (picture.length > 0) {
        out.write(picture);
        spare.push(picture);
      }
    }
  }
}
