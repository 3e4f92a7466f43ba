package dev.saccade.benchmarks.gyro;

import dev.saccade.benchmarks.gyro.Pass.Hints;
import dev.saccade.benchmarks.gyro.Take.Sample;
import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.Recording;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.runtime.file.EncoderConfigs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Prints gyro on against gyro off, over QP 22, 27, 32 and 37, on one thread in one JVM. */
public final class GyroBenchmark {
  private static final String USAGE =
      """
      usage: run gyro [--frames=N] [KEY=VALUE]... MEASURE INPUT... [MEASURE INPUT...]...
        gain RECORDING    as recorded, and at every third frame
        wrong RECORDING   with swapped axes, a 200 ms offset, and noise in place of its gyro
        vibration CLIP    the simulator's vibration profile over the clip, at 1280x720\
      """;

  private static final List<String> MEASURES = List.of("gain", "wrong", "vibration");
  private static final int RECORDED_FRAMES = 400;
  private static final int SIMULATED_FRAMES = 60;
  private static final long WRONG_OFFSET_NANOS = 200_000_000;

  /** In microradians a second: about as lively as a hand. */
  private static final double NOISE = 500_000;

  private final int frames;
  private boolean warm;

  private GyroBenchmark(int frames) {
    this.frames = frames;
  }

  public static void main(String[] arguments) throws IOException {
    List<String> assignments = new ArrayList<>(List.of("encoder.keyint=60"));
    List<Map.Entry<String, Path>> jobs = new ArrayList<>();
    String measure = "gain";
    int frames = RECORDED_FRAMES;
    for (String argument : arguments) {
      if (MEASURES.contains(argument)) {
        measure = argument;
      } else if (argument.matches("--frames=[1-9]\\d{0,5}")) {
        frames = Integer.parseInt(argument.substring(argument.indexOf('=') + 1));
      } else if (argument.matches("\\w+\\.\\w+=.*")) {
        assignments.add(argument);
      } else {
        jobs.add(Map.entry(measure, Path.of(argument)));
      }
    }
    assignments.add("detection.enabled=false");
    try {
      new GyroBenchmark(frames).run(jobs, Settings.of(assignments.toArray(String[]::new)));
    } catch (InputException e) {
      System.err.println(e.getMessage() + "\n" + USAGE);
      System.exit(2);
    }
  }

  private void run(List<Map.Entry<String, Path>> jobs, Settings settings) throws IOException {
    if (jobs.isEmpty()) {
      throw new InputException("name a recording or a clip");
    }
    System.out.println(
        "| Gyro on against off | Search points | BD-rate | CPU time | Off, ms a frame | Trusted |");
    System.out.println("|---|---|---|---|---|---|");
    for (Map.Entry<String, Path> job : jobs) {
      String name = String.valueOf(job.getValue().toAbsolutePath().normalize().getFileName());
      switch (job.getKey()) {
        case "gain" -> gain(name, recorded(job.getValue(), settings));
        case "wrong" -> wrong(name, recorded(job.getValue(), settings));
        default -> compare(name + ", simulated vibration", shaken(job.getValue(), settings));
      }
    }
  }

  private Take recorded(Path folder, Settings settings) throws IOException {
    Recording recording = Recording.open(folder);
    return Take.read(recording.sensors(), frames, recording.calibrate(settings));
  }

  private Take shaken(Path clip, Settings settings) throws IOException {
    Settings shaking = settings.with("sim.profile=vibration", "sim.scene=" + clip);
    Simulator simulator = new Simulator(VideoFormat.of(1280, 720, 30), shaking.sim());
    return Take.read(
        simulator,
        Math.min(frames, SIMULATED_FRAMES),
        shaking.with(simulator.trueCalibration().toArray(String[]::new)));
  }

  private void gain(String name, Take take) {
    compare(name, take);
    compare(name + ", every third frame", take.everyNth(3));
  }

  /** Self-calibration fixes some of these, so each also runs with it off. */
  private void wrong(String name, Take take) {
    Random random = new Random(1);
    Map<String, UnaryOperator<Sample>> faults = new LinkedHashMap<>();
    faults.put("swapped axes", s -> new Sample(s.time(), s.y(), s.x(), s.z(), s.flags()));
    faults.put(
        "200 ms offset",
        s -> new Sample(s.time() + WRONG_OFFSET_NANOS, s.x(), s.y(), s.z(), s.flags()));
    faults.put(
        "pure noise", s -> new Sample(s.time(), noise(random), noise(random), noise(random), 0));
    Sweep off = baseline(take);
    faults.forEach((fault, change) -> {
      Take faulty = take.withSamples(change);
      print(name + ", " + fault, faulty, Hints.GYRO, off);
      print(
          name + ", " + fault + ", not fixed",
          faulty.with("gyro.self_calibrate=false"),
          Hints.GYRO,
          off);
    });
  }

  private static int noise(Random random) {
    return (int) (NOISE * random.nextGaussian());
  }

  private void compare(String name, Take take) {
    Sweep off = baseline(take);
    print(name, take, Hints.GYRO, off);
    print(name + ", hints of zero rotation", take, Hints.ZERO_ROTATION, off);
  }

  private Sweep baseline(Take take) {
    if (!warm) {
      Encoder.warmUp(EncoderConfigs.kernels(take.settings()));
      Pass.run(take, 27, Hints.GYRO);
      Pass.run(take, 27, Hints.NONE);
    }
    warm = true;
    return Sweep.run(take, Hints.NONE);
  }

  private static void print(String name, Take take, Hints hints, Sweep off) {
    Sweep on = Sweep.run(take, hints);
    double frames = (double) take.frames().size() * on.passes().size();
    System.out.printf(
        Locale.ROOT,
        "| %s | %+.1f%% | %+.2f%% | %+.1f%% | %.2f | %.0f%% |%n",
        name,
        on.percentOver(off, Pass::searchPoints),
        on.curve().bdRate(off.curve()),
        on.percentOver(off, Pass::cpuNanos),
        off.total(Pass::cpuNanos) / 1e6 / frames,
        100 * on.total(Pass::trustedFrames) / frames);
  }
}
