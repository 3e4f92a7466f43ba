package dev.saccade.hal.video;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens video by what it holds. Bad input is an {@link InputException}. */
public final class VideoFiles {
  private VideoFiles() {}

  /**
   * Opens a file: raw frames when there is a layout, else y4m, else whatever ffmpeg decodes. A
   * named pipe cannot be looked at first, so it must carry one of the first two.
   */
  public static VideoReader open(Path file, @Nullable RawLayout raw, Consumer<String> warnings)
      throws IOException {
    if (!Files.exists(file)) {
      throw new InputException(file + " does not exist: check the path");
    }
    if (!Files.isReadable(file) || Files.isDirectory(file)) {
      throw new InputException(file + " cannot be read: it must be a file that this user may read");
    }
    if (raw == null && Files.isRegularFile(file) && needsFfmpeg(file)) {
      return FfmpegReader.open(file, warnings);
    }
    return open(FileChannel.open(file), file.toString(), raw, warnings);
  }

  /** Reads y4m or, when there is a layout, raw frames. The reader owns the channel. */
  public static VideoReader open(
      ReadableByteChannel channel, String name, @Nullable RawLayout raw, Consumer<String> warnings)
      throws IOException {
    try {
      return raw == null
          ? new Y4mReader(channel, name, warnings)
          : new RawReader(channel, raw, name, warnings);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static boolean needsFfmpeg(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(Y4mHeader.MAGIC.length()), US_ASCII);
      if (start.isEmpty() || start.equals(Y4mHeader.MAGIC)) {
        return false;
      }
    }
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".yuv")) {
      throw new InputException(file + " holds raw frames: give their --size, as in 1280x720");
    }
    return true;
  }

  static String cutShort(String name, long wholeFrames) {
    return (name + " is cut inside frame " + (wholeFrames + 1))
        + (": the " + wholeFrames + " whole frames before it are kept");
  }
}
