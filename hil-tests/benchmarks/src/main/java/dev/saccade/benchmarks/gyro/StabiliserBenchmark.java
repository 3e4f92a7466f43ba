package dev.saccade.benchmarks.gyro;

import com.sun.management.ThreadMXBean;
import dev.saccade.benchmarks.gyro.Pass.Hints;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.motion.internal.MotionCore;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Orientation;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.stabilise.Stabiliser;
import dev.saccade.picture.internal.stabilise.Status;
import dev.saccade.runtime.file.EncoderConfigs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/**
 * Prints what the stabiliser's step costs at 720p, beside {@code fast} on the same frames, whole
 * and with no gyro.
 */
public final class StabiliserBenchmark {
  private static final VideoFormat FORMAT = VideoFormat.of(1280, 720, 30);
  private static final int FRAMES = 60;

  /** The step has taken hold of the view by then. */
  private static final int UNTIMED_FRAMES = 5;

  private static final int ROUNDS = 12;
  private static final int QP = 27;

  private long nanos = Long.MAX_VALUE;
  private long bytes = Long.MAX_VALUE;

  private StabiliserBenchmark() {}

  /** Takes settings as {@code KEY=VALUE}, such as {@code sim.scene=CLIP}. */
  public static void main(String[] assignments) throws IOException {
    Settings settings =
        Settings.of(
                "encoder.preset=fast",
                "encoder.keyint=60",
                "detection.enabled=false",
                "sim.readout_ms=20")
            .with(assignments);
    Encoder.warmUp(EncoderConfigs.kernels(settings));
    System.out.println(
        "| Camera | Mode | Step, ms | `fast`, ms | Share | Bytes allocated a frame |");
    System.out.println("|---|---|--:|--:|--:|--:|");
    for (String profile : List.of("still", "handheld", "vibration")) {
      Simulator simulator = new Simulator(FORMAT, settings.with("sim.profile=" + profile).sim());
      Settings known = settings.with(simulator.trueCalibration().toArray(String[]::new));
      compare(profile, Take.read(simulator, FRAMES, known));
    }
  }

  /** They take turns, and each counts with its best round, in which the JIT has finished. */
  private static void compare(String profile, Take take) {
    List<String> modes = List.of("lock", "smooth");
    List<StabiliserBenchmark> costs = List.of(new StabiliserBenchmark(), new StabiliserBenchmark());
    long encoderNanos = Long.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      encoderNanos = Math.min(encoderNanos, Pass.run(take, QP, Hints.NONE).cpuNanos() / FRAMES);
      for (int i = 0; i < modes.size(); i++) {
        costs.get(i).time(take.with("picture.stabilise=" + modes.get(i)));
      }
    }
    for (int i = 0; i < modes.size(); i++) {
      StabiliserBenchmark cost = costs.get(i);
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %.2f | %.2f | %.0f%% | %d |%n",
          profile,
          modes.get(i),
          cost.nanos / 1e6,
          encoderNanos / 1e6,
          100.0 * cost.nanos / encoderNanos,
          cost.bytes);
    }
  }

  private void time(Take take) {
    Settings settings = take.settings();
    double margin = settings.picture().stabiliseMargin();
    Viewpoint viewpoint =
        new Viewpoint(
            Orientation.UPRIGHT,
            new Grid(FORMAT.width(), FORMAT.height()),
            new Grid(
                Stabiliser.cropped(FORMAT.width(), margin),
                Stabiliser.cropped(FORMAT.height(), margin)));
    Stabiliser step =
        new Stabiliser(take.format(), viewpoint, settings.picture(), settings.encoder().kernels());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long spent = 0;
    long allocated = 0;
    try (MotionCore model =
        new MotionCore(viewpoint, settings.gyro(), settings.detection(), false, null)) {
      for (int i = 0, next = 0; i < FRAMES; i++) {
        Frame frame = take.frames().get(i);
        next = take.feed(model, next, frame);
        model.expect(frame.timestamp(), frame.readoutNanos());
        long bytesBefore = threads.getCurrentThreadAllocatedBytes();
        long start = threads.getCurrentThreadCpuTime();
        step.apply(frame);
        if (i >= UNTIMED_FRAMES) {
          spent += threads.getCurrentThreadCpuTime() - start;
          allocated += threads.getCurrentThreadAllocatedBytes() - bytesBefore;
          if (step.status() != Status.STEADYING) {
            throw new IllegalStateException("frame " + i + " was not steadied: " + step.status());
          }
        }
      }
    }
    nanos = Math.min(nanos, spent / (FRAMES - UNTIMED_FRAMES));
    bytes = Math.min(bytes, allocated / (FRAMES - UNTIMED_FRAMES));
  }
}
