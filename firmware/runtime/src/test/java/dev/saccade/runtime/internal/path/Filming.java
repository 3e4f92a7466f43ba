package dev.saccade.runtime.internal.path;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.motion.MotionState;
import dev.saccade.picture.internal.Step;
import dev.saccade.runtime.file.EncoderConfigs;
import dev.saccade.runtime.internal.Fields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/** Runs a small simulated camera down the path, and keeps what came out. */
final class Filming implements Notices {
  /** The luma of each frame as the encoder got it. */
  final List<byte[]> pictures = new ArrayList<>();

  final List<String> telemetry = new ArrayList<>();
  final List<MotionState> states = new ArrayList<>();
  final List<String> notices = new ArrayList<>();

  /** Changes each frame, by its number, before the path gets it. */
  ObjIntConsumer<Frame> lens = (frame, index) -> {};

  private final Settings source;
  private Settings settings;

  Filming(String... assignments) {
    source =
        Settings.of(
                "camera.paced=false",
                "camera.width=320",
                "camera.height=240",
                "sim.objects=0",
                "sim.noise=0",
                "sim.profile=vibration",
                "sim.readout_ms=20",
                "sim.gyro_bias=[0.02,-0.015,0.01]",
                "encoder.preset=fast",
                "encoder.rate_control=qp",
                "encoder.threads=1",
                "encoder.kernels=scalar",
                "detection.enabled=false")
            .with(assignments);
    settings = source;
  }

  /** Tells the path the true calibration, but for what is assigned here. */
  Filming calibrated(String... assignments) {
    settings = SensorFactory.withBestKnownGyro(source).with(assignments);
    return this;
  }

  Filming run(int frames) throws IOException {
    Sensors sensors = SensorFactory.open(source);
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElse(null);
        PicturePath path =
            new PicturePath(
                Feed.of(camera), settings, new Steering.Use(gyro != null, true, null), this)) {
      Steering steering = path.steering();
      EncoderConfig config = EncoderConfigs.of(settings, path.format());
      Step keeper =
          frame -> {
            pictures.add(Arrays.copyOf(frame.data(), config.width() * config.height()));
            return frame;
          };
      path.branch(
          List.of(Optional.of(keeper)),
          sink -> Encoder.open(config, steering.hints(), sink),
          List.of(steering::learn));
      Frame frame = new Frame(camera.format());
      for (int i = 0; i < frames && camera.read(frame); i++) {
        if (gyro != null) {
          gyro.drain(steering);
        }
        lens.accept(frame, i);
        path.code(frame);
        Fields fields = new Fields();
        steering.describe(fields);
        telemetry.add(text(fields));
        states.add(Optional.ofNullable(steering.model()).orElseThrow().state());
      }
      notices.addAll(steering.shortcomings());
    }
    return this;
  }

  private static String text(Fields fields) {
    return new String(fields.toBytes(), StandardCharsets.UTF_8);
  }

  /** The largest mean difference, in grey levels, of a picture from one on to the last. */
  double unrest(int from) {
    return pictures.stream()
        .skip(from)
        .mapToDouble(picture -> difference(picture, pictures.getLast()))
        .max()
        .orElseThrow();
  }

  static double difference(byte[] a, byte[] b) {
    long sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs((a[i] & 255) - (b[i] & 255));
    }
    return (double) sum / a.length;
  }

  double trustedShare(int from) {
    return states.stream()
        .skip(from)
        .mapToDouble(state -> state.trust() == Trust.TRUSTED ? 1 : 0)
        .average()
        .orElseThrow();
  }

  @Override
  public void event(String type, Fields details) {
    notices.add(type + text(details));
  }

  @Override
  public void tamper(boolean on) {
    notices.add("alarm " + on);
  }

  @Override
  public void warn(String line) {
    notices.add(line);
  }
}
