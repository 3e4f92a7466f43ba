package dev.saccade.motion;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.Tool;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.internal.calibration.Estimate;
import dev.saccade.motion.internal.calibration.Lack;
import java.io.IOException;

/** Runs self-calibration over a whole recording. */
public final class RecordingCalibrator {
  /** Fine enough that the vectors follow the picture, and not the cheapest code. */
  private static final int QP = 24;

  /** The recording could be read, but gives no calibration. The message says why, in one line. */
  public static final class NoFitException extends IOException {
    private NoFitException(String message) {
      super(message);
    }
  }

  private RecordingCalibrator() {}

  /**
   * Calibrates from sensors that end. Values in {@code [gyro]} are only where the search starts.
   *
   * @param name what messages call the recording
   * @throws NoFitException if the motion is too little, or the gyro does not match the video
   */
  public static Calibration calibrate(Sensors sensors, Settings settings, String name)
      throws IOException {
    Settings measuring =
        settings.with("gyro.enabled=true", "gyro.self_calibrate=true", "detection.enabled=false");
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElseThrow(() -> noGyro(name));
        MotionModel model =
            MotionModel.forFile(
                camera.format().width(),
                camera.format().height(),
                measuring.gyro(),
                measuring.detection())) {
      model.core().calibrateWithoutRest();
      encode(camera, gyro, model, KernelChoice.valueOf(settings.encoder().kernels().name()));
      Estimate verdict = model.core().finishCalibration();
      Calibration calibration = verdict.calibration();
      if (verdict.state() != CalibrationState.LOCKED || calibration == null) {
        throw new NoFitException(explain(verdict.state(), model.core().lack(), name));
      }
      return calibration;
    }
  }

  private static void encode(Camera camera, Gyro gyro, MotionModel model, KernelChoice kernels)
      throws IOException {
    VideoFormat format = camera.format();
    EncoderConfig config =
        EncoderConfig.builder(format.width(), format.height())
            .preset(Preset.FAST)
            .qp(QP)
            .keyint(1_000_000)
            .tool(Tool.SCENE_CUT, false)
            .threads(0)
            .kernels(kernels)
            .build();
    Frame frame = new Frame(format);
    Picture picture = Picture.ofI420(frame.data(), format.width(), format.height());
    try (Encoder encoder = Encoder.open(config, model, model::addEncoded)) {
      while (camera.read(frame)) {
        gyro.drain(model);
        model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
        encoder.encode(picture, frame.timestamp());
      }
    }
  }

  private static InputException noGyro(String name) {
    return new InputException(name + " has no gyro.csv: add one, or name a log with --gyro");
  }

  private static String explain(CalibrationState state, Lack lack, String name) {
    return switch (state) {
      case NO_GYRO ->
          "the gyro log has no samples from the time of " + name + ": put both on one clock";
      case MISMATCH ->
          ("the gyro does not match the video of " + name + ": turn stabilisation off, check that ")
              + "the log belongs to it, and if their clocks differ by over 0.4 s give the rough "
              + "offset with --set gyro.time_offset_ms=MS";
      case WAITING_FOR_MOTION, CONFIGURED, LOCKED ->
          name + " gives no calibration, as " + lack.advice();
    };
  }
}
