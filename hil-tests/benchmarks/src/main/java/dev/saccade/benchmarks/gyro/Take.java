package dev.saccade.benchmarks.gyro;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Frames and gyro samples held in memory, so that reading them is in no timing. */
record Take(VideoFormat format, List<Frame> frames, List<Sample> samples, Settings settings) {
  /** How far an unpaced gyro runs ahead of its frames. */
  private static final long GYRO_LEAD_NANOS = 500_000_000;

  record Sample(long time, int x, int y, int z, int flags) {}

  static Take read(Sensors sensors, int maxFrames, Settings settings) throws IOException {
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElseThrow(() -> new InputException("there is no gyro"))) {
      List<Frame> frames = new ArrayList<>();
      List<Sample> samples = new ArrayList<>();
      for (Frame frame = new Frame(camera.format());
          frames.size() < maxFrames && camera.read(frame);
          frame = new Frame(camera.format())) {
        frames.add(frame);
        gyro.drain((time, x, y, z, flags) -> samples.add(new Sample(time, x, y, z, flags)));
      }
      return new Take(camera.format(), frames, samples, settings);
    }
  }

  /** Hands over the samples from {@code first} on that come with a frame; returns the next. */
  int feed(Gyro.Sink sink, int first, Frame frame) {
    int next = first;
    for (;
        next < samples.size() && samples.get(next).time() <= frame.timestamp() + GYRO_LEAD_NANOS;
        next++) {
      Sample sample = samples.get(next);
      sink.sample(sample.time(), sample.x(), sample.y(), sample.z(), sample.flags());
    }
    return next;
  }

  /** As a camera at a lower frame rate would have seen it. */
  Take everyNth(int step) {
    List<Frame> kept =
        IntStream.range(0, frames.size()).filter(i -> i % step == 0).mapToObj(frames::get).toList();
    return new Take(format, kept, samples, settings);
  }

  Take withSamples(UnaryOperator<Sample> change) {
    return new Take(format, frames, samples.stream().map(change).toList(), settings);
  }

  Take with(String... assignments) {
    return new Take(format, frames, samples, settings.with(assignments));
  }
}
