package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The stream as it came, each frame written at once. */
final class StreamOutput implements Output {
  private interface Opener {
    OutputStream open() throws IOException;
  }

  private final Opener opener;
  private final boolean pipe;
  private @Nullable OutputStream out;
  private boolean abandoned;

  private StreamOutput(Opener opener, boolean pipe) {
    this.opener = opener;
    this.pipe = pipe;
  }

  static Output toFile(Path file) {
    return new StreamOutput(() -> Files.newOutputStream(file), /* pipe= */ false);
  }

  static Output toPipe(OutputStream out) {
    return new StreamOutput(() -> out, /* pipe= */ true);
  }

  @Override
  public void write(VideoUnit unit) throws IOException {
    if (out == null) {
      out = opener.open();
    }
    try {
      out.write(unit.data());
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
