package dev.saccade.benchmarks.latency;

import dev.saccade.benchmarks.Processes;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Browser;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.VideoReceiver;
import dev.saccade.runtime.Device;
import dev.saccade.station.view.Viewer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Prints percentiles of delay at 720p30. The arguments are {@code KEY=VALUE} settings for the
 * camera. Both ends run in this process, so that they share a clock.
 */
public final class LatencyBenchmark {
  private static final Duration WARM_UP = Duration.ofSeconds(Integer.getInteger("warmup", 15));
  private static final Duration MEASURE = Duration.ofSeconds(Integer.getInteger("seconds", 30));
  private static final int JOINS = Integer.getInteger("joins", 20);
  private static final int RTSP_JOINS = Integer.getInteger("rtsp.joins", 5);

  /** Long enough for the camera's limit on key-frame requests to recover. */
  private static final Duration BETWEEN_JOINS = Duration.ofMillis(1300);

  /** With key frames this rare, a picture can come only by asking for one. */
  private static final List<String> CAMERA =
      List.of(
          "device.id=bench",
          "camera.width=1280",
          "camera.height=720",
          "camera.fps=30",
          "encoder.keyint=300");

  private LatencyBenchmark() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    Path folder = Files.createTempDirectory("saccade-latency");
    AtomicBoolean stop = new AtomicBoolean();
    try (Mosquitto broker = Mosquitto.start()) {
      List<String> settings = new ArrayList<>(CAMERA);
      settings.addAll(
          List.of("mqtt.url=" + broker.url(), "device.state_dir=" + folder.resolve("state")));
      settings.addAll(List.of(args));
      SettingsLayers layers = SettingsLayers.DEFAULTS.withOverrides(settings);
      FutureTask<Boolean> device =
          new FutureTask<>(() -> {
            Device.run(layers, stop::get);
            return true;
          });
      Thread.ofPlatform().name("device").start(device);
      try {
        List<Double> frames = captureToReceiver(layers.resolve());
        System.out.println(
            "| Delay in ms | Samples | 50% | 95% | 99% | Most |\n|---|---|---|---|---|---|");
        double rate = frames.size() / (double) MEASURE.toSeconds();
        print(String.format(Locale.ROOT, "Capture to received frame, at %.1f fps", rate), frames);
        print("Opening the page to a picture", pageToPicture(broker.url(), folder));
        RtspJoins.measure(layers.resolve(), RTSP_JOINS, BETWEEN_JOINS)
            .forEach((player, delays) -> print("Launch to a picture by RTSP, " + player, delays));
      } finally {
        stop.set(true);
        device.get();
      }
    } finally {
      Processes.deleteTree(folder);
    }
  }

  private static List<Double> captureToReceiver(Settings settings) throws InterruptedException {
    Queue<Double> delays = new ConcurrentLinkedQueue<>();
    try (Connection connection = Connection.open(settings.mqtt(), Connection.uniqueId("bench"));
        VideoReceiver _ =
            VideoReceiver.open(
                connection,
                settings.device().id(),
                unit -> delays.add((System.nanoTime() - unit.info().captureNanos()) / 1e6))) {
      Await.until("video comes", () -> !delays.isEmpty());
      Thread.sleep(WARM_UP);
      delays.clear();
      Thread.sleep(MEASURE);
      return List.copyOf(delays);
    }
  }

  private static List<Double> pageToPicture(String brokerUrl, Path folder)
      throws IOException, InterruptedException {
    List<Double> delays = new ArrayList<>();
    try (Viewer viewer = Viewer.start(brokerUrl, 0);
        Browser browser = new Browser(Files.createDirectory(folder.resolve("profile")))) {
      for (int join = 0; join < JOINS; join++) {
        browser.open("about:blank");
        Thread.sleep(BETWEEN_JOINS);
        browser.open(viewer.url());
        String mark = "performance.getEntriesByName('picture')[0]";
        browser.await(mark);
        delays.add(Double.valueOf(browser.evaluate(mark + ".startTime")));
      }
    }
    return delays;
  }

  private static void print(String name, List<Double> delays) {
    List<Double> sorted = delays.stream().sorted().toList();
    StringBuilder row = new StringBuilder("| " + name + " | " + sorted.size() + " |");
    for (double share : new double[] {0.5, 0.95, 0.99, 1}) {
      int rank = (int) Math.ceil(share * sorted.size());
      row.append(rank == 0 ? " - |" : " " + Math.round(sorted.get(rank - 1)) + " |");
    }
    System.out.println(row);
  }
}
