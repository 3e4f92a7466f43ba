package dev.saccade.motion;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Preset;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;

/** Runs sensors through the real encoder and a motion model, and keeps what came out. */
final class Shoot {
  interface FrameHook {
    void accept(EncodedFrame frame) throws IOException;
  }

  final List<MotionState> states = new ArrayList<>();
  final List<Trust> trust = new ArrayList<>();
  final List<Detection> detections = new ArrayList<>();
  final CRC32 stream = new CRC32();
  long searchPoints;

  Preset preset = Preset.FAST;
  UnaryOperator<Gyro.Sink> gyroFault = sink -> sink;
  Function<MotionModel, FrameHook> hook = model -> frame -> {};
  Predicate<MotionState> stop = state -> false;
  Settings settings;
  private final Sensors sensors;

  Shoot(Sensors sensors, Settings settings) {
    this.sensors = sensors;
    this.settings = settings;
  }

  /** A simulated camera of which the model is told nothing. */
  static Shoot simulated(int width, int height, int fps, String... assignments) {
    Settings settings = Settings.of(assignments);
    return new Shoot(new Simulator(VideoFormat.of(width, height, fps), settings.sim()), settings);
  }

  /** One simulation up to a frame, and from there another. */
  static Shoot spliced(Shoot first, int frames, Shoot second) throws IOException {
    return new Shoot(new Splice(first.sensors, frames, second.sensors), first.settings);
  }

  Simulator simulator() {
    return (Simulator) sensors;
  }

  Shoot calibrated() {
    return with(simulator().trueCalibration().toArray(String[]::new));
  }

  Shoot with(String... assignments) {
    settings = settings.with(assignments);
    return this;
  }

  Shoot run(int frames) throws IOException {
    return run(
        frames,
        format ->
            MotionModel.forFile(
                format.width(), format.height(), settings.gyro(), settings.detection()));
  }

  Shoot run(int frames, Function<VideoFormat, MotionModel> opener) throws IOException {
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElse(null);
        MotionModel model = opener.apply(camera.format());
        Encoder encoder = open(camera.format(), model)) {
      model.onDetection(detections::add);
      Gyro.Sink sink = gyroFault.apply(model);
      Frame frame = new Frame(camera.format());
      Picture picture =
          Picture.ofI420(frame.data(), camera.format().width(), camera.format().height());
      for (int i = 0; i < frames && !stop.test(model.state()) && camera.read(frame); i++) {
        if (gyro != null) {
          gyro.drain(sink);
        }
        model.addFrame(picture, frame.timestamp(), 0);
        encoder.encode(picture, frame.timestamp());
      }
    }
    return this;
  }

  private Encoder open(VideoFormat format, MotionModel model) {
    EncoderConfig config =
        EncoderConfig.builder(format.width(), format.height())
            .preset(preset)
            .keyint(1000)
            .kernels(KernelChoice.SCALAR)
            .build();
    FrameHook frameHook = hook.apply(model);
    return Encoder.open(
        config,
        model,
        frame -> {
          model.addEncoded(frame);
          states.add(model.state());
          trust.add(frame.hintTrust());
          searchPoints += frame.searchPoints();
          stream.update(frame.data(), 0, frame.length());
          try {
            frameHook.accept(frame);
          } catch (IOException e) {
            throw new AssertionError(e);
          }
        });
  }

  MotionState last() {
    return states.getLast();
  }

  Calibration calibration() {
    return last().calibration().orElseThrow();
  }

  /** The share of the frames, from one on, that were coded with some trust. */
  double share(Trust wanted, int from) {
    return trust.stream().skip(from).filter(wanted::equals).count()
        / (trust.size() - (double) from);
  }

  double shareWithBoxes() {
    return states.stream().filter(state -> !state.boxes().isEmpty()).count()
        / (double) states.size();
  }
}
