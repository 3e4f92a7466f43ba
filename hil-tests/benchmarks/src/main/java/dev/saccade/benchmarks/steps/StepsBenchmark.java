package dev.saccade.benchmarks.steps;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.hal.replay.Recording;
import dev.saccade.picture.internal.Step;
import dev.saccade.picture.internal.denoise.Denoiser;
import dev.saccade.picture.internal.mask.Masker;
import dev.saccade.picture.internal.text.ElapsedTime;
import dev.saccade.picture.internal.text.Stamper;
import dev.saccade.picture.internal.turn.Turner;
import dev.saccade.runtime.file.EncoderConfigs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Gives each step and the {@code fast} encoder the same frames in turn, and times them. */
public final class StepsBenchmark {
  private static final int FRAMES = 40;
  private static final int WARM_UP = 600;
  private static final int TIMED = 300;
  private static final double NIGHT_NOISE = 7;

  /** The masks hide a sixth of the picture. */
  private static final Settings SETTINGS =
      Settings.of(
          "encoder.preset=fast",
          "encoder.rate_control=qp",
          "encoder.threads=1",
          "picture.masks=[[0.6, 0.1, 0.3, 0.4], [0.1, 0.7, 0.2, 0.25]]",
          "picture.text=north-gate 2026-01-01 {time}",
          "picture.denoise=auto");

  private record Entry(String name, List<Frame> input, Step step) {}

  private StepsBenchmark() {}

  public static void main(String[] clips) throws IOException {
    try {
      if (clips.length != 1) {
        throw new InputException("usage: run steps CLIP");
      }
      measure(load(Path.of(clips[0])));
    } catch (InputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static void measure(List<Frame> day) {
    VideoFormat format = day.getFirst().format();
    Encoder.warmUp(KernelChoice.AUTO);
    try (Encoder encoder = Encoder.open(EncoderConfigs.of(SETTINGS, format), _ -> {})) {
      Step coding =
          frame -> {
            encoder.encode(
                Picture.ofI420(frame.data(), format.width(), format.height()), frame.timestamp());
            return frame;
          };
      Step masks = Masker.of(format, SETTINGS.picture().masks()).orElseThrow();
      Step text = Stamper.of(format, SETTINGS, new ElapsedTime()).orElseThrow();
      print(
          List.of(
              new Entry("`fast` at QP 27", day, coding),
              new Entry("Two masks and the text", day, frame -> text.apply(masks.apply(frame))),
              new Entry("Rotation by 180", day, turner(format, 180)),
              new Entry("Rotation by 90", day, turner(format, 90)),
              new Entry("Denoiser, clean video", day, Denoiser.of(format, SETTINGS).orElseThrow()),
              new Entry(
                  "Denoiser, noisy video",
                  withNoise(day),
                  Denoiser.of(format, SETTINGS).orElseThrow())));
    }
  }

  private static Step turner(VideoFormat format, int degrees) {
    return Turner.of(format, Turn.of(Settings.of("picture.rotation=" + degrees).picture()))
        .orElseThrow();
  }

  private static void print(List<Entry> entries) {
    long[] nanos = new long[entries.size()];
    Frame frame = new Frame(entries.getFirst().input.getFirst().format());
    for (int index = 0; index < WARM_UP + TIMED; index++) {
      for (int i = 0; i < nanos.length; i++) {
        List<Frame> input = entries.get(i).input;
        int phase = index % (2 * input.size());
        byte[] data = input.get(Math.min(phase, 2 * input.size() - 1 - phase)).data();
        System.arraycopy(data, 0, frame.data(), 0, data.length);
        frame.stamp(frame.format().nanosAt(index), 0);
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        entries.get(i).step.apply(frame);
        long spent = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
        nanos[i] += index < WARM_UP ? 0 : spent;
      }
    }
    System.out.println("| | ms a frame | Share of `fast` |\n|---|--:|--:|");
    for (int i = 0; i < nanos.length; i++) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.1f%% |%n",
          entries.get(i).name,
          nanos[i] / 1e6 / TIMED,
          100.0 * nanos[i] / nanos[0]);
    }
  }

  private static List<Frame> load(Path clip) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (Camera camera = Recording.open(clip).sensors().openCamera()) {
      for (Frame frame = new Frame(camera.format());
          frames.size() < FRAMES && camera.read(frame);
          frame = new Frame(camera.format())) {
        frames.add(frame);
      }
    }
    if (frames.isEmpty()) {
      throw new InputException(clip + " has no frames");
    }
    return frames;
  }

  private static List<Frame> withNoise(List<Frame> clean) {
    Random random = new Random(1);
    List<Frame> noisy = new ArrayList<>();
    for (Frame frame : clean) {
      Frame copy = new Frame(frame.format());
      for (int i = 0; i < copy.data().length; i++) {
        long sample = Math.round(random.nextGaussian(frame.data()[i] & 0xff, NIGHT_NOISE));
        copy.data()[i] = (byte) Math.clamp(sample, 0, 255);
      }
      noisy.add(copy);
    }
    return noisy;
  }
}
