package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.ts.TsMuxer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The stream as it came or in MPEG-TS, each frame written at once. */
final class StreamOutput implements Output {
  private interface Opener {
    OutputStream open() throws IOException;
  }

  private final Opener opener;
  private final boolean pipe;
  private final @Nullable TsMuxer muxer;
  private @Nullable OutputStream out;
  private boolean abandoned;

  private StreamOutput(Opener opener, boolean pipe, boolean mpegTs) {
    this.opener = opener;
    this.pipe = pipe;
    muxer = mpegTs ? new TsMuxer() : null;
  }

  static Output toFile(Path file, boolean mpegTs) {
    return new StreamOutput(() -> Files.newOutputStream(file), /* pipe= */ false, mpegTs);
  }

  static Output toPipe(OutputStream out, boolean mpegTs) {
    return new StreamOutput(() -> out, /* pipe= */ true, mpegTs);
  }

  @Override
  public void write(VideoUnit unit) throws IOException {
    if (out == null) {
      out = opener.open();
    }
    try {
      out.write(muxer == null ? unit.data() : muxer.add(unit));
    } catch (IOException e) {
      // Closing the player is how a person ends a pipeline. Java has no type for EPIPE.
      abandoned = pipe && String.valueOf(e.getMessage()).contains("Broken pipe");
      if (!abandoned) {
        throw e;
      }
    }
  }

  @Override
  public boolean abandoned() {
    return abandoned;
  }

  @Override
  public void close() throws IOException {
    if (out != null) {
      out.close();
    }
  }
}
