package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.wire.UnitFormat;
import dev.saccade.station.internal.mp4.Header;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.SampleReader;
import dev.saccade.station.mp4.Track;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Learns which frames a file of an earlier run holds, from the link's SEI in each. The backlog that
 * follows a restart overlaps that file, and is then joined to it with no frame twice.
 */
final class Earlier {
  private static final int MAX_SEI_BYTES = 256;

  private Earlier() {}

  /** Null unless the file is readable, and of this key frame's stream and format. */
  static @Nullable Clip read(Path path, VideoUnit key, Track track, Retention retention) {
    try (FileChannel file = FileChannel.open(path);
        SampleReader reader = new SampleReader(path, 0)) {
      UnitFormat.Header first = stampOf(reader.next());
      if (first == null
          || first.streamId() != key.streamId()
          || !Header.read(file).hasTrackOf(new Header(track.header(first.info().wallMillis())))) {
        return null;
      }
      Runs held = new Runs();
      held.add(first.sequence());
      for (Sample sample = next(reader); sample != null; sample = next(reader)) {
        UnitFormat.Header stamp = stampOf(sample);
        if (stamp == null || stamp.sequence() <= held.last()) {
          return null;
        }
        held.add(stamp.sequence());
      }
      return Clip.onDisk(path, track, first, held, retention);
    } catch (IOException _) {
      return null;
    }
  }

  private static @Nullable Sample next(SampleReader reader) throws IOException {
    return reader.hasNext() ? reader.next() : null;
  }

  private static UnitFormat.@Nullable Header stampOf(Sample sample) {
    ByteBuffer nals = sample.data().duplicate();
    while (nals.remaining() > Integer.BYTES) {
      int length = Math.clamp(nals.getInt(), 0, nals.remaining());
      if (length <= MAX_SEI_BYTES) {
        ByteBuffer annexB = ByteBuffer.allocate(Integer.BYTES + length).putInt(1);
        UnitFormat.Header stamp =
            UnitFormat.header(annexB.put(nals.slice(nals.position(), length)).array());
        if (stamp != null) {
          return stamp;
        }
      }
      nals.position(nals.position() + length);
    }
    return null;
  }
}
