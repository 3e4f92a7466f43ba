package dev.saccade.benchmarks.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.benchmarks.Processes;
import dev.saccade.config.Settings;
import dev.saccade.encoder.Preset;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Whole processes' CPU time beside the Pi's encoder, at the bitrate that it spends at QP 27. They
 * take the same frames at the same time, so that a slow spell of the machine hits them alike.
 */
final class CpuComparison implements AutoCloseable {
  private static final long TIMED_PIXELS = 600_000_000;
  private static final int BURST_PIXELS = 10_000_000;
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final Pattern DROPPED = Pattern.compile("\"dropped_frames\": ?(\\d+)");

  private final Scratch scratch = new Scratch();
  private final Contender.Input input;
  private final int kbps;
  private volatile String telemetry = "";

  CpuComparison(Clip clip) throws IOException, InterruptedException {
    input = new Contender.Input(clip.bounced(2 * clip.frames().size()), scratch.file("clip.y4m"));
    input.clip().writeY4m(input.y4m(), 1);
    kbps = LinkComparison.bitrate(input, Contender.TIMED_QP, scratch.file("rate.264"));
  }

  /** Each preset on one thread. The first half of the frames is for the JIT, and is not counted. */
  Table encoders(List<Preset> presets) throws IOException {
    Clip clip = input.clip();
    int burst = Math.max(2, BURST_PIXELS / (clip.width() * clip.height()));
    int turns = (int) (TIMED_PIXELS / BURST_PIXELS);
    List<Piped> running = new ArrayList<>();
    try {
      running.add(new Piped(X264.PI_DEFAULT.piped(kbps, 1, scratch.file("pi.264")), clip));
      for (Preset preset : presets) {
        running.add(new Piped(encode(preset), clip));
      }
      takeTurns(running, turns, burst);
      List<Duration> spent = takeTurns(running, turns, burst);
      Table table = new Table(List.of(clip.name(), "CPU ms a frame", "x pi-default"));
      for (int i = 0; i < spent.size(); i++) {
        String name = i == 0 ? X264.PI_DEFAULT.name() : nameOf(presets.get(i - 1));
        table.add(row(name, spent.get(i), spent.getFirst(), turns * burst));
      }
      return table;
    } finally {
      for (Piped piped : running) {
        piped.close();
      }
    }
  }

  private List<String> encode(Preset preset) {
    return List.of(
        Processes.SACCADE.toString(),
        "encode",
        "-",
        "--preset=" + nameOf(preset),
        "--bitrate=" + kbps,
        "--keyint=" + Contender.KEYINT,
        "--threads=1",
        "-o",
        scratch.file(preset + ".264").toString());
  }

  private static String nameOf(Preset preset) {
    return preset.name().toLowerCase(Locale.ROOT);
  }

  private static List<Duration> takeTurns(List<Piped> running, int turns, int burst)
      throws IOException {
    List<Duration> spent = new ArrayList<>(running.stream().map(Piped::cpuTime).toList());
    for (int turn = 0; turn < turns; turn++) {
      for (Piped piped : running) {
        piped.feed(burst);
      }
    }
    for (int i = 0; i < spent.size(); i++) {
      spent.set(i, running.get(i).cpuTime().minus(spent.get(i)));
    }
    return spent;
  }

  /** {@code run} in {@code fast} at 30 fps, beside the Pi's encoder alone on all threads. */
  String firmware(Duration warmUp, int seconds, List<String> settings)
      throws IOException, InterruptedException {
    Topics topics = Topics.of("live");
    try (Mosquitto broker = Mosquitto.start();
        Connection link = Connection.open(Settings.of("mqtt.url=" + broker.url()).mqtt(), "peer")) {
      link.subscribe(topics.telemetry(), m -> telemetry = new String(m.payload(), UTF_8));
      Process ours = Piped.start(run(broker.url(), settings));
      try {
        Await.until("the firmware reports", () -> !telemetry.isEmpty());
        Thread.sleep(warmUp);
        double warmMegabytes = Processes.residentMegabytes(ours);
        Table table = beside(ours, seconds * Clip.FPS);
        Matcher dropped = DROPPED.matcher(telemetry);
        return String.format(
            Locale.ROOT,
            "%s%nFrames dropped since the start: %s. Resident MB: %.0f when warm, %.0f at the end, %.0f at most.%n",
            table,
            dropped.find() ? dropped.group(1) : "unknown",
            warmMegabytes,
            Processes.residentMegabytes(ours),
            Processes.peakMegabytes(ours));
      } finally {
        ours.destroy();
        ours.waitFor();
      }
    }
  }

  private List<String> run(String url, List<String> settings) {
    Stream<String> own =
        Stream.of(
            "device.id=live",
            "device.state_dir=" + scratch.file("state"),
            "mqtt.url=" + url,
            "camera.source=replay:" + input.y4m(),
            "camera.loop=true",
            "encoder.preset=fast",
            "encoder.bitrate_kbps=" + kbps);
    return Stream.concat(
            Stream.of(Processes.SACCADE.toString(), "run"),
            Stream.concat(own, settings.stream()).map(setting -> "--set=" + setting))
        .toList();
  }

  private Table beside(Process ours, int frames) throws IOException {
    Path stream = scratch.file("pi.264");
    try (Piped peer = new Piped(X264.PI_DEFAULT.piped(kbps, 0, stream), input.clip())) {
      Duration before = Processes.cpuTime(ours);
      long start = System.nanoTime();
      for (int frame = 1; frame <= frames; frame++) {
        peer.feed(1);
        LockSupport.parkNanos(start + frame * SECOND / Clip.FPS - System.nanoTime());
      }
      Duration base = peer.cpuTime();
      Table table = new Table(List.of(input.clip().name(), "CPU ms a frame", "x pi-default"));
      table.add(row(X264.PI_DEFAULT.name(), base, base, frames));
      table.add(row("the firmware", Processes.cpuTime(ours).minus(before), base, frames));
      return table;
    }
  }

  private static List<String> row(String name, Duration spent, Duration base, int frames) {
    return List.of(
        name,
        Table.fixed((double) spent.toMillis() / frames, 2),
        Table.fixed((double) spent.toMillis() / base.toMillis(), 2));
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
