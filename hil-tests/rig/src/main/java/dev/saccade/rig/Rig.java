package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.WriteFailure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs scenarios against a build of the firmware, and writes the reports. */
public final class Rig {
  private final Bench bench;
  private final Path out;

  private Rig(Bench bench, Path out) {
    this.bench = bench;
    this.out = out;
  }

  /**
   * Checks every scenario, then runs them in turn. The reports in {@code out} are brought up to
   * date after each.
   *
   * @param results takes one line for each scenario as it ends
   * @return each limit that was missed, in words; empty when all passed
   * @throws InputException before anything starts, if a scenario or the bench is unfit
   */
  public static List<String> run(List<Path> files, Bench bench, Path out, Consumer<String> results)
      throws IOException, InterruptedException {
    Rig rig = new Rig(bench, out);
    List<Scenario> scenarios = rig.read(files);
    rig.checkBench();
    List<Outcome> outcomes = new ArrayList<>();
    List<String> misses = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      Outcome outcome = rig.run(scenario);
      outcomes.add(outcome);
      rig.report(outcomes);
      outcome.misses().forEach(miss -> misses.add(scenario.name() + ": " + miss.describe()));
      results.accept(Messages.oneLine(outcome.headline()));
    }
    return misses;
  }

  private List<Scenario> read(List<Path> files) {
    List<Scenario> scenarios = new ArrayList<>();
    for (Path file : files) {
      Scenario scenario = ScenarioReader.read(file, bench);
      if (scenarios.stream().anyMatch(other -> other.name().equals(scenario.name()))) {
        throw new InputException(file + " has the same name as another scenario: rename one");
      }
      scenarios.add(scenario);
    }
    return scenarios;
  }

  private void checkBench() {
    if (!Files.isExecutable(bench.firmware().resolve("bin/saccade"))) {
      throw new InputException(
          bench.firmware() + " holds no bin/saccade: give --firmware an unpacked build");
    }
    requireProgram("mosquitto", "mosquitto");
    requireProgram("ffmpeg", "ffmpeg");
    if (bench.board() != null) {
      requireProgram("ssh", "openssh-client");
    }
    try {
      Files.createDirectories(out);
      // What an earlier run left must not pass for the result of one that breaks off.
      for (String report : List.of("junit.xml", "report.json", "report.html")) {
        Files.deleteIfExists(out.resolve(report));
      }
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(out, e, InputException::cannotWrite);
    }
  }

  private static void requireProgram(String program, String debianPackage) {
    String path = Objects.toString(System.getenv("PATH"), "") + File.pathSeparator + "/usr/sbin";
    if (Stream.of(path.split(File.pathSeparator, -1))
        .noneMatch(folder -> Files.isExecutable(Path.of(folder, program)))) {
      throw new InputException(
          "the rig needs " + program + ": run `sudo apt install " + debianPackage + "`");
    }
  }

  private Outcome run(Scenario scenario) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Path kept = Files.createDirectories(out.resolve(scenario.name())).toAbsolutePath();
    Path video = kept.resolve("stream.264");
    try (Scratch scratch = new Scratch()) {
      Clip clip = Clip.record(scenario, scratch.folder.resolve(Firmware.RECORDING));
      StreamFile stream = new StreamFile(video);
      Evidence seen;
      try (stream) {
        seen = Trial.run(scenario, bench, clip, scratch.folder, stream);
      }
      Files.write(kept.resolve("firmware.log"), (seen.log() + "\n").getBytes(UTF_8));
      // Only now, so that decoding takes no CPU time from a firmware on the same machine.
      Pictures pictures =
          Pictures.judge(
              video,
              seen.units(),
              clip,
              scratch.folder,
              scenario.limits().containsKey(Metric.SHAKE_PX));
      return new Outcome(
          scenario,
          seen,
          pictures,
          Measurer.measure(scenario, seen, clip, pictures),
          stream.hash(),
          (System.nanoTime() - start) / 1e9);
    }
  }

  private void report(List<Outcome> outcomes) throws IOException {
    Bench.Board board = bench.board();
    String target =
        board == null ? "local process (software-in-the-loop)" : board.destination() + " over SSH";
    AtomicFile.write(out.resolve("junit.xml"), JunitReport.of(outcomes, target).getBytes(UTF_8));
    AtomicFile.write(out.resolve("report.json"), JsonReport.of(outcomes, target).getBytes(UTF_8));
    AtomicFile.write(out.resolve("report.html"), HtmlReport.of(outcomes, target).getBytes(UTF_8));
  }
}
