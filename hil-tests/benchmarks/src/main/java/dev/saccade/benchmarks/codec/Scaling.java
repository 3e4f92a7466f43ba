package dev.saccade.benchmarks.codec;

import com.sun.management.ThreadMXBean;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Picture;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How one preset scales with threads and with picture size, and the garbage that it makes. */
record Scaling(SaccadePreset preset, int rounds) {
  private static final double NANOS_PER_SECOND = 1e9;
  private static final int GARBAGE_FRAMES = 4 * Contender.KEYINT;

  Table byThreads(Clip clip, List<Integer> counts) throws IOException {
    Table table =
        new Table(List.of(clip.name() + ", threads", "Frames a second", "Speed-up", "Same bytes"));
    List<Pass> passes =
        timed(counts.stream().map(threads -> encode(clip, threads)).toList(), Pass::wallNanos);
    for (int i = 0; i < passes.size(); i++) {
      Pass pass = passes.get(i);
      table.add(
          List.of(
              Integer.toString(counts.get(i)),
              Table.fixed(clip.frames().size() * NANOS_PER_SECOND / pass.wallNanos(), 1),
              Table.fixed((double) passes.getFirst().wallNanos() / pass.wallNanos(), 2),
              pass.checksum() == passes.getFirst().checksum() ? "yes" : "NO"));
    }
    return table;
  }

  /** The large picture is the small one repeated, so that each pixel has the same work in it. */
  Table bySize(Clip clip) throws IOException {
    Table table = new Table(List.of(clip.name() + ", size", "ns a pixel", "Change"));
    Clip small = clip.tiledTo(1280, 720);
    List<Double> times = new ArrayList<>();
    List<Clip> sizes = List.of(small, small.tiledTo(4096, 2160));
    List<Pass> passes =
        timed(sizes.stream().map(sized -> encode(sized, 1)).toList(), Pass::cpuNanos);
    for (int i = 0; i < sizes.size(); i++) {
      Clip sized = sizes.get(i);
      double pixels = (double) sized.frames().size() * sized.width() * sized.height();
      times.add(passes.get(i).cpuNanos() / pixels);
      table.add(
          List.of(
              sized.width() + "x" + sized.height(),
              Table.fixed(times.getLast(), 2),
              Table.percent(100 * times.getLast() / times.getFirst() - 100)));
    }
    return table;
  }

  Table garbage(Clip clip, List<Integer> counts) throws IOException {
    Table table = new Table(List.of(clip.name() + ", threads", "Bytes allocated a frame"));
    ThreadMXBean heap = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    List<Picture> pictures =
        clip.frames().stream()
            .map(frame -> Picture.ofI420(frame, clip.width(), clip.height()))
            .toList();
    for (int threads : counts) {
      try (Encoder encoder = Encoder.open(config(clip, threads), _ -> {})) {
        int[] index = new int[1];
        SteadyState.Work frames =
            () -> {
              for (int i = 0; i < GARBAGE_FRAMES; i++, index[0]++) {
                encoder.encode(pictures.get(Clip.reflect(index[0], pictures.size())), index[0]);
              }
            };
        SteadyState.warmUp(frames);
        long before = heap.getTotalThreadAllocatedBytes();
        frames.run();
        double bytes = (double) (heap.getTotalThreadAllocatedBytes() - before) / GARBAGE_FRAMES;
        table.add(List.of(Integer.toString(threads), Table.fixed(bytes, 0)));
      }
    }
    return table;
  }

  private record Job(Clip clip, EncoderConfig config) {
    Pass run() {
      return Pass.run(clip, config);
    }
  }

  private Job encode(Clip clip, int threads) {
    return new Job(clip, config(clip, threads));
  }

  /** The best pass of each. They take turns, so that a slow spell of the machine hits them all. */
  private List<Pass> timed(List<Job> jobs, ToDoubleFunction<Pass> clock) throws IOException {
    SteadyState.warmUp(() -> jobs.forEach(Job::run));
    Pass[] best = jobs.stream().map(Job::run).toArray(Pass[]::new);
    for (int turn = best.length; turn < rounds * best.length; turn++) {
      int i = turn % best.length;
      Pass pass = jobs.get(i).run();
      best[i] = clock.applyAsDouble(pass) < clock.applyAsDouble(best[i]) ? pass : best[i];
    }
    return List.of(best);
  }

  private EncoderConfig config(Clip clip, int threads) {
    return preset.configure(clip, Contender.TIMED_QP).threads(threads).build();
  }
}
