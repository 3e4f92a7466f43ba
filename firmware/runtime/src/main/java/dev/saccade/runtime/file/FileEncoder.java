package dev.saccade.runtime.file;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.replay.Recording;
import dev.saccade.picture.internal.text.ElapsedTime;
import dev.saccade.picture.internal.text.Stamper;
import dev.saccade.runtime.file.EncodeJob.Product;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.internal.path.Outlet;
import dev.saccade.runtime.internal.path.PicturePath;
import dev.saccade.runtime.internal.path.Steering;
import dev.saccade.runtime.system.StopSignal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Encodes a file or a pipe. It drops no frame, and gives the same bytes every time. */
public final class FileEncoder {
  private final EncodeJob job;
  private final Progress progress;
  private final Recording recording;
  private final Settings settings;

  private FileEncoder(EncodeJob job, Progress progress) {
    this.job = job;
    this.progress = progress;
    recording = job.recording();
    SettingsLayers layers = withFileDefaults(job.settings());
    settings = recording.cameraToml().map(layers::withRecordingFile).orElse(layers).resolve();
  }

  /** Bad input is an {@link InputException}. After any failure, existing outputs are untouched. */
  public static void encode(EncodeJob job, Progress progress) throws IOException {
    Path stream = job.outputs().get(Product.STREAM);
    if (String.valueOf(stream).toLowerCase(Locale.ROOT).matches(".*\\.(mp4|mov|mkv|avi|webm)")) {
      throw new InputException(
          stream + " names a container, but encode writes bare H.264: end the name in .264");
    }
    new FileEncoder(job, progress).run();
  }

  /** A file has no link to fit, so its quality is constant unless a bitrate is named. */
  private static SettingsLayers withFileDefaults(SettingsLayers layers) {
    if (layers.originOf("encoder.rate_control").isPresent()) {
      return layers;
    }
    boolean qp = layers.originOf("encoder.qp").isPresent();
    boolean bitrate = layers.originOf("encoder.bitrate_kbps").isPresent();
    String mode = !bitrate ? "qp" : qp ? "capped" : "bitrate";
    return layers.withOverrides(List.of("encoder.rate_control=" + mode));
  }

  private void run() throws IOException {
    Sensors sensors = recording.sensors(settings.gyroLog(), progress::warn);
    try (StopSignal stop = new StopSignal();
        Camera camera = sensors.openCamera();
        Gyro gyro = settings.gyro().enabled() ? sensors.openGyro().orElse(null) : null;
        OutputFiles files = new OutputFiles(job.outputs(), inputs());
        PicturePath path = openPath(camera, gyro != null, files)) {
      Products products = new Products(files, path.format(), path.steering().model());
      Encoder encoder = addStream(path, products);
      long frames = feed(camera, gyro, path, products, stop);
      encoder.flush();
      if (stop.raised()) {
        throw new InterruptedIOException("stopped before the end, so no file was written");
      }
      if (frames == 0) {
        throw new InputException(job.input() + " has no frames: check how it was made");
      }
      products.finish();
      files.commit();
      progress.update(frames, products.bytes(), camera.format().nanosAt(frames));
      path.steering().shortcomings().forEach(progress::warn);
      if (products.skipped() > 0) {
        progress.warn(
            (products.skipped() + " of " + frames + " frames did not fit the bitrate and were ")
                + "left out: raise --bitrate, or encoder.buffer_ms");
      }
    }
  }

  private PicturePath openPath(Camera camera, boolean hasGyro, OutputFiles files) {
    boolean drawn = files.has(Product.OVERLAY);
    return new PicturePath(
        Feed.of(camera),
        drawn ? settings : settings.with("detection.enabled=false"),
        new Steering.Use(hasGyro, drawn || files.has(Product.VECTORS), null),
        progress::warn);
  }

  private Encoder addStream(PicturePath path, Products products) {
    EncoderConfig config = EncoderConfigs.of(settings, path.format());
    List<Outlet> outlets = new ArrayList<>(products.outlets());
    // The vectors and the overlay are read from the model, so it goes first.
    outlets.addFirst(path.steering()::learn);
    return path.branch(
        List.of(Stamper.of(path.format(), settings, new ElapsedTime())),
        sink -> Encoder.open(config, path.steering().hints(), sink),
        outlets);
  }

  private long feed(
      Camera camera, @Nullable Gyro gyro, PicturePath path, Products products, StopSignal stop)
      throws IOException {
    Frame frame = new Frame(camera.format());
    long frames = 0;
    while (frames < job.maxFrames() && !stop.raised() && camera.read(frame)) {
      if (gyro != null) {
        gyro.drain(path.steering());
      }
      path.code(frame);
      frames++;
      progress.update(frames, products.bytes(), frame.format().nanosAt(frames));
    }
    return frames;
  }

  private List<Path> inputs() {
    List<Path> inputs = new ArrayList<>(recording.files());
    inputs.add(job.input());
    return inputs;
  }
}
