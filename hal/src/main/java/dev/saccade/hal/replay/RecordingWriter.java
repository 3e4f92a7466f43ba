package dev.saccade.hal.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.InputException;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.Y4mWriter;
import dev.saccade.internal.WriteFailure;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes a recording, with times counted from its first frame. Each frame is flushed with all that
 * came before it, so a recording that is cut short still plays.
 */
public final class RecordingWriter implements Gyro.Sink, Closeable {
  private static final int NANO_DIGITS = 9;
  private static final int RATE_DIGITS = 6;

  private final Path folder;
  private final Y4mWriter video;
  private final Writer times;
  private @Nullable Writer gyro;
  private long origin;
  private boolean started;

  private RecordingWriter(Path folder, VideoFormat format) throws IOException {
    this.folder = folder;
    video = new Y4mWriter(new FileOutputStream(folder.resolve(Recording.VIDEO).toFile()), format);
    times = table(Recording.FRAME_TIMES, "t");
  }

  /** Makes the folder if need be. One that holds a recording is refused, and left as it is. */
  public static RecordingWriter create(Path folder, VideoFormat format) {
    try {
      Files.createDirectories(folder);
      if (!Recording.partsIn(folder).isEmpty()) {
        throw new InputException(folder + " already holds a recording: name a new folder");
      }
      return new RecordingWriter(folder, format);
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(folder, e, InputException::cannotWrite);
    }
  }

  public void write(Frame frame) throws IOException {
    if (!started) {
      origin = frame.timestamp();
      started = true;
    }
    try {
      if (gyro != null) {
        gyro.flush();
      }
      video.write(frame.data());
      times.write(decimal(frame.timestamp() - origin, NANO_DIGITS) + "\n");
      times.flush();
    } catch (IOException e) {
      throw new WriteFailure(folder, e);
    }
  }

  /** Writes a gyro's sample, after the first frame. A failure is an UncheckedIOException. */
  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    if (!started) {
      throw new IllegalStateException("the first frame sets the recording's clock");
    }
    try {
      if (gyro == null) {
        gyro = table(Recording.GYRO_LOG, "t,gx,gy,gz");
      }
      gyro.write(decimal(timestamp - origin, NANO_DIGITS) + "," + decimal(x, RATE_DIGITS) + ",");
      gyro.write(decimal(y, RATE_DIGITS) + "," + decimal(z, RATE_DIGITS) + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(new WriteFailure(folder, e));
    }
  }

  /** Writes the calibration as far as it is known, with the read-out time that a frame tells. */
  public void writeCalibration(GyroSettings known, Frame frame) throws IOException {
    Files.writeString(
        folder.resolve(Recording.CAMERA_TOML), CameraToml.format(known, frame.readoutNanos()));
  }

  private Writer table(String name, String header) throws IOException {
    Writer writer = Files.newBufferedWriter(folder.resolve(name), UTF_8, CREATE_NEW);
    writer.write(header + "\n");
    return writer;
  }

  private static String decimal(long value, int digits) {
    return BigDecimal.valueOf(value, digits).toPlainString();
  }

  @Override
  public void close() throws IOException {
    try (video;
        times) {
      if (gyro != null) {
        gyro.close();
      }
    }
  }
}
