package dev.saccade.cli;

import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.replay.Recording;
import dev.saccade.hal.video.FrameRate;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.RecordingCalibrator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "calibrate", description = "Prints the [gyro] table that fits a recording.")
final class CalibrateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RateOption rate;
  @Mixin SetOption overrides;

  @Parameters(
      paramLabel = "RECORDING",
      description = "A recording's folder, or a video. Its camera.toml is not read.")
  Path input;

  @Option(names = "--gyro", paramLabel = "LOG", description = "A gyro log, in place of gyro.csv.")
  @Nullable Path gyroLog;

  @Override
  public Integer call() throws IOException {
    Settings settings = SettingsLayers.DEFAULTS.withOverrides(overrides.assignments()).resolve();
    FrameRate given = rate.given();
    Recording recording =
        given == null ? Recording.open(input) : Recording.open(input).withRate(given);
    Sensors sensors =
        (gyroLog == null ? recording : recording.withGyroLog(gyroLog))
            .sensors(settings.gyroLog(), warning -> Logger.warn("{}", Messages.oneLine(warning)));
    Calibration calibration = RecordingCalibrator.calibrate(sensors, settings, input.toString());
    spec.commandLine().getOut().append(calibration.toToml()).flush();
    return 0;
  }
}
