package dev.saccade.benchmarks.detection;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.motion.internal.detection.Detector;
import dev.saccade.runtime.file.EncoderConfigs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Prints detection's CPU time against {@code fast}'s, at 1080p30 and QP 27. One thread runs both in
 * turn on each frame, so a slow spell of the machine hits both.
 */
public final class DetectionBenchmark {
  private static final String USAGE = "usage: run detection [CLIP]...";
  private static final VideoFormat FORMAT = VideoFormat.of(1920, 1080, 30);

  /** The frames that are held, and played back and forth. */
  private static final int FRAMES = 60;

  private static final int FIRST_WARM_UP = 900;
  private static final int WARM_UP = 120;
  private static final int TIMED = 240;

  private final Detector detector;
  private long detectionNanos;
  private long judgingNanos;
  private int framesWithBoxes;

  private DetectionBenchmark(Settings settings) {
    detector = new Detector(FORMAT.width(), FORMAT.height(), settings.detection(), _ -> {});
  }

  public static void main(String[] clips) throws IOException {
    System.out.println(
        "| Picture | `fast`, ms a frame | Detection, ms | Share | Frames with a box |");
    System.out.println("|---|--:|--:|--:|--:|");
    try {
      measure("Busy, shaking", FIRST_WARM_UP, "sim.profile=vibration", "sim.objects=16");
      measure("Busy, fixed", WARM_UP, "sim.profile=still", "sim.objects=16");
      measure("Empty, fixed", WARM_UP, "sim.profile=still", "sim.objects=0");
      measure("Empty, hand-held", WARM_UP, "sim.profile=handheld", "sim.objects=0");
      for (String clip : clips) {
        String name = String.valueOf(Path.of(clip).getFileName());
        measure(name, WARM_UP, "sim.profile=still", "sim.scene=" + clip);
      }
    } catch (InputException e) {
      System.err.println(e.getMessage() + "\n" + USAGE);
      System.exit(2);
    }
  }

  private static void measure(String name, int warmUp, String... assignments) throws IOException {
    Settings settings =
        Settings.of(assignments)
            .with(
                "encoder.preset=fast",
                "encoder.rate_control=qp",
                "encoder.qp=27",
                "encoder.threads=1");
    System.out.println("| " + name + new DetectionBenchmark(settings).run(settings, warmUp));
  }

  private static List<Picture> film(Settings settings) throws IOException {
    List<Picture> pictures = new ArrayList<>();
    try (Camera camera = new Simulator(FORMAT, settings.sim()).openCamera()) {
      for (Frame frame = new Frame(FORMAT);
          pictures.size() < FRAMES && camera.read(frame);
          frame = new Frame(FORMAT)) {
        pictures.add(Picture.ofI420(frame.data(), FORMAT.width(), FORMAT.height()));
      }
    }
    pictures.addAll(List.copyOf(pictures.subList(1, pictures.size() - 1).reversed()));
    return pictures;
  }

  private String run(Settings settings, int warmUp) throws IOException {
    List<Picture> pictures = film(settings);
    long encodingNanos = 0;
    try (Encoder encoder =
        Encoder.open(EncoderConfigs.of(settings, FORMAT), MotionHints.NONE, this::judge)) {
      for (int index = 0; index < warmUp + TIMED; index++) {
        if (index == warmUp) {
          encodingNanos = 0;
          detectionNanos = 0;
          framesWithBoxes = 0;
        }
        Picture picture = pictures.get(index % pictures.size());
        long start = cpuNow();
        detector.see(picture, FORMAT.nanosAt(index));
        long seen = cpuNow();
        encoder.encode(picture, FORMAT.nanosAt(index));
        encodingNanos += cpuNow() - seen - judgingNanos;
        detectionNanos += seen - start + judgingNanos;
      }
    }
    return String.format(
        Locale.ROOT,
        " | %.1f | %.2f | %.1f%% | %d%% |",
        encodingNanos / 1e6 / TIMED,
        detectionNanos / 1e6 / TIMED,
        100.0 * detectionNanos / encodingNanos,
        100 * framesWithBoxes / TIMED);
  }

  private void judge(EncodedFrame frame) {
    long start = cpuNow();
    detector.judge(frame, null);
    judgingNanos = cpuNow() - start;
    framesWithBoxes += detector.boxes().isEmpty() ? 0 : 1;
  }

  private static long cpuNow() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
