package dev.saccade.station.internal.recording;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import dev.saccade.internal.WriteFailure;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.receive.RecordingRules;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Where live frames go. Nothing on disk changes until the first one comes. */
public interface Output extends Closeable {
  /** Takes the next frame. After any gap comes a key frame. */
  void write(VideoUnit unit) throws IOException;

  /** Does what is due; called several times a second with a monotonic time. */
  default void doWork(long nowNanos) throws IOException {}

  /** Hears that no frame will follow the last. A new stream may. */
  default void streamEnded() throws IOException {}

  /** True while a key frame would let it end or start a file. */
  default boolean wantsKeyFrame() {
    return false;
  }

  /** True once nobody reads it any more. */
  default boolean abandoned() {
    return false;
  }

  /** Throws {@link InputException} if the path is of no known format, or cannot be written. */
  static Output open(Path path, RecordingRules rules, boolean mpegTs) throws IOException {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder; name a file in it, such as video.mp4");
    }
    boolean annexBName = name.endsWith(".264") || name.endsWith(".h264");
    if (mpegTs && (annexBName || name.endsWith(".mp4"))) {
      throw new InputException("--format ts does not suit " + path + "; end the name in .ts");
    }
    boolean transport = mpegTs || name.endsWith(".ts");
    boolean pipe = name.equals("-") || (Files.exists(path) && !Files.isRegularFile(path));
    if (name.endsWith(".mp4")) {
      if (pipe) {
        throw new InputException("an MP4 needs a real file, and " + path + " is none; use -o -");
      }
      try {
        requireWritable(path);
      } catch (UncheckedIOException diskFull) {
        // With a cap, the first write makes room.
        if (rules.keep().equals(RecordingRules.Cap.NONE)) {
          throw diskFull;
        }
      }
      return new Recording(path, rules);
    }
    if (!rules.equals(RecordingRules.ONE_FILE)) {
      throw new InputException("segments and --on-motion need MP4; end the output's name in .mp4");
    }
    if (pipe) {
      return StreamOutput.toPipe(
          name.equals("-") ? new FileOutputStream(FileDescriptor.out) : openPipe(path), transport);
    }
    if (!annexBName && !transport) {
      throw new InputException(
          "the format of "
              + path
              + " is not known; end the name in .mp4, .ts or .264, or use -o -");
    }
    requireWritable(path);
    return StreamOutput.toFile(path, transport);
  }

  private static FileOutputStream openPipe(Path path) {
    try {
      return new FileOutputStream(path.toFile());
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(path, e, InputException::cannotWrite);
    }
  }

  private static void requireWritable(Path path) throws IOException {
    AtomicFile.create(path).close();
  }
}
