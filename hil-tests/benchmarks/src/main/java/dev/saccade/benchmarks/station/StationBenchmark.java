package dev.saccade.benchmarks.station;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.benchmarks.Processes;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.internal.Json;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.SampleReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Has {@code saccade station} record many cameras, and counts the frames in its files. */
@Command(
    name = "run station",
    mixinStandardHelpOptions = true,
    description = "One station's CPU time and memory while it records cameras of 1 Mbit/s.")
public final class StationBenchmark implements Callable<Integer> {
  private static final long SECOND = 1_000_000_000L;
  private static final int PAYLOAD_BYTES = 120_000;
  private static final Duration DRAIN = Duration.ofSeconds(3);

  /** So that the cameras' key frames and files do not all start together. */
  private static final int STAGGER_FRAMES = 60;

  @Option(names = "--seconds", description = "The length of each run (default: 600).")
  int seconds = 600;

  @Option(names = "--cameras", split = ",", description = "A run for each (default: 5,50).")
  List<Integer> counts = List.of(5, 50);

  @Option(names = "--saccade", description = "The command to measure (default: this checkout's).")
  Path saccade = Processes.SACCADE;

  private long sentBytes;

  public static void main(String[] args) {
    System.exit(new CommandLine(new StationBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("saccade-station");
    boolean whole = true;
    try {
      Footage footage;
      try (Mosquitto broker = Mosquitto.start()) {
        footage = Footage.film(saccade, broker.url(), folder);
      }
      System.out.println("| Cameras | Mbit/s in all | Frames sent | Lost | Cores | Peak MB |");
      System.out.println("|---|---|---|---|---|---|");
      for (int cameras : counts) {
        whole &= measure(cameras, footage, Files.createTempDirectory(folder, "run"));
      }
    } finally {
      Processes.deleteTree(folder);
    }
    return whole ? 0 : 1;
  }

  /** Returns true if no frame was lost. */
  private boolean measure(int cameras, Footage footage, Path folder)
      throws IOException, InterruptedException {
    List<Topics> site = IntStream.range(0, cameras).mapToObj(i -> Topics.of("cam-" + i)).toList();
    double cores;
    double peakMegabytes;
    try (Mosquitto broker = Mosquitto.start();
        Connection link = Connection.open(Settings.of("mqtt.url=" + broker.url()).mqtt(), "site")) {
      Process station =
          new ProcessBuilder(
                  saccade.toString(),
                  "station",
                  "--broker=" + broker.url(),
                  "--dir=" + folder,
                  "--port=0",
                  "--rtsp-port=0")
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(folder.resolve("station.log").toFile())
              .start();
      try {
        awaitSubscriptions(link, site);
        Duration before = Processes.cpuTime(station);
        long start = System.nanoTime();
        replay(link, site, footage);
        long elapsed = System.nanoTime() - start;
        Thread.sleep(DRAIN);
        cores = (double) Processes.cpuTime(station).minus(before).toNanos() / elapsed;
        peakMegabytes = Processes.peakMegabytes(station);
      } finally {
        station.destroy();
        station.waitFor();
      }
    }
    long sent = (long) cameras * seconds * Footage.FPS;
    long lost = sent - framesIn(folder);
    System.out.printf(
        Locale.ROOT,
        "| %d | %.1f | %,d | %,d | %.3f | %.0f |%n",
        cameras,
        sentBytes * 8e-6 / seconds,
        sent,
        lost,
        cores,
        peakMegabytes);
    if (lost != 0) {
      System.err.print(Files.readString(folder.resolve("station.log")));
    }
    return lost == 0;
  }

  // The station asks each camera for a key frame once it has subscribed.
  private static void awaitSubscriptions(Connection link, List<Topics> site) {
    Set<String> asked = ConcurrentHashMap.newKeySet();
    link.subscribe(Topics.everyDevice("command"), message -> asked.add(message.topic()));
    site.forEach(camera -> link.keep(camera.status(), "online".getBytes(UTF_8)));
    Await.until("the station has found every camera", () -> asked.size() == site.size());
  }

  private void replay(Connection link, List<Topics> site, Footage footage) {
    long frames = (long) seconds * Footage.FPS;
    long start = System.nanoTime();
    long startMillis = System.currentTimeMillis();
    byte[] telemetry = Json.write(Map.of("healthy", true, "fps", Footage.FPS, "interval_ms", 1000));
    sentBytes = 0;
    for (long tick = 0; tick < frames + STAGGER_FRAMES; tick++) {
      for (int i = 0; i < site.size(); i++) {
        // Each at a moment of its own within the frame's time, as cameras are.
        long due = start + (tick * site.size() + i) * SECOND / Footage.FPS / site.size();
        LockSupport.parkNanos(due - System.nanoTime());
        long sequence = tick - i % STAGGER_FRAMES;
        if (sequence < 0 || sequence >= frames) {
          continue;
        }
        VideoUnit unit = footage.unit(i, sequence, startMillis);
        sentBytes += unit.data().length;
        for (byte[] part : unit.fragments(PAYLOAD_BYTES)) {
          link.send(site.get(i).video(), part, Delivery.AT_MOST_ONCE);
        }
        if (sequence % Footage.FPS == 0) {
          link.send(site.get(i).telemetry(), telemetry, Delivery.AT_MOST_ONCE);
        }
      }
    }
  }

  private static long framesIn(Path folder) throws IOException {
    long frames = 0;
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path video : files.filter(file -> file.toString().endsWith(".mp4")).toList()) {
        try (SampleReader reader = new SampleReader(video, 0)) {
          for (; reader.hasNext(); reader.next()) {
            frames++;
          }
        }
      }
    }
    return frames;
  }
}
