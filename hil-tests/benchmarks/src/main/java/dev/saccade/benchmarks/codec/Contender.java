package dev.saccade.benchmarks.codec;

import dev.saccade.config.InputException;
import dev.saccade.encoder.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An encoder in the comparison, on one thread. */
interface Contender {
  List<Integer> QPS = List.of(22, 27, 32, 37);

  /** The QP at which time is measured. */
  int TIMED_QP = 27;

  int KEYINT = 60;

  /** A clip, and a y4m file that holds it: twice over, where it is timed. */
  record Input(Clip clip, Path y4m) {}

  String name();

  /** Writes an Annex B stream. */
  void encode(Input input, int qp, Path stream) throws IOException, InterruptedException;

  /** The same at a bitrate, and tuned as its owners have it. */
  default void encodeAtBitrate(Input input, int kbps, Path stream)
      throws IOException, InterruptedException {
    throw new InputException(name() + " cannot hold a bitrate; leave it out");
  }

  /** Steady-state CPU time for each frame: the least of some rounds. */
  double cpuMillisPerFrame(Input input, int rounds) throws IOException, InterruptedException;

  static List<Contender> all() {
    List<Contender> all = new ArrayList<>(X264.PEERS);
    all.add(new Jcodec());
    Arrays.stream(Preset.values()).map(SaccadePreset::new).forEach(all::add);
    return all;
  }

  static Contender named(String name) {
    return all().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(() ->
            new InputException(
                "no encoder is called "
                    + name
                    + "; choose from "
                    + all().stream().map(Contender::name).toList()));
  }
}
