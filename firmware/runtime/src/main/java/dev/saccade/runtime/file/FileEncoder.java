package dev.saccade.runtime.file;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.Recording;
import dev.saccade.motion.MotionModel;
import dev.saccade.runtime.file.EncodeJob.Product;
import dev.saccade.runtime.system.StopSignal;
import java.io.FileDescriptor;
import java.io.FileInputStream;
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
    Recording input =
        job.input().equals(EncodeJob.STANDARD_STREAM)
            ? Recording.of(
                new FileInputStream(FileDescriptor.in).getChannel(), "standard input", job.raw())
            : Recording.open(job.input(), job.raw());
    recording = job.gyroLog() == null ? input : input.withGyroLog(job.gyroLog());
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
        MotionModel model = modelIfNeeded(camera.format(), gyro, files)) {
      EncoderConfig config = EncoderConfigs.of(settings, camera.format());
      Products products = new Products(files, camera.format(), model);
      long frames;
      try (Encoder encoder =
          Encoder.open(
              config, gyro == null || model == null ? MotionHints.NONE : model, products)) {
        frames = feed(camera, gyro, model, encoder, products, stop);
      }
      if (stop.raised()) {
        throw new InterruptedIOException("stopped before the end, so no file was written");
      }
      if (frames == 0) {
        throw new InputException(job.input() + " has no frames: check how it was made");
      }
      products.finish();
      files.commit();
      progress.update(frames, products.bytes(), camera.format().nanosAt(frames));
      if (products.skipped() > 0) {
        progress.warn(
            (products.skipped() + " of " + frames + " frames did not fit the bitrate and were ")
                + "left out: raise --bitrate, or encoder.buffer_ms");
      }
    }
  }

  private long feed(
      Camera camera,
      @Nullable Gyro gyro,
      @Nullable MotionModel model,
      Encoder encoder,
      Products products,
      StopSignal stop)
      throws IOException {
    VideoFormat format = camera.format();
    Frame frame = new Frame(format);
    Picture picture = Picture.ofI420(frame.data(), format.width(), format.height());
    long frames = 0;
    while (frames < job.maxFrames() && !stop.raised() && camera.read(frame)) {
      if (model != null) {
        if (gyro != null) {
          gyro.drain(model);
        }
        model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
      }
      encoder.encode(picture, frame.timestamp());
      frames++;
      progress.update(frames, products.bytes(), format.nanosAt(frames));
    }
    return frames;
  }

  private @Nullable MotionModel modelIfNeeded(
      VideoFormat format, @Nullable Gyro gyro, OutputFiles files) {
    if (gyro == null && !files.has(Product.VECTORS) && !files.has(Product.OVERLAY)) {
      return null;
    }
    Settings chosen =
        files.has(Product.OVERLAY) ? settings : settings.with("detection.enabled=false");
    return MotionModel.forFile(format.width(), format.height(), chosen.gyro(), chosen.detection());
  }

  private List<Path> inputs() {
    List<Path> inputs = new ArrayList<>(recording.files());
    inputs.add(job.input());
    return inputs;
  }
}
