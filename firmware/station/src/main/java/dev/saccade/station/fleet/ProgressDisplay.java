package dev.saccade.station.fleet;

import java.io.PrintWriter;
import java.util.function.Consumer;

/** Shows a roll-out: one moving bar on a terminal, or else a line as each stage starts and ends. */
public final class ProgressDisplay implements Consumer<Rollout.Progress> {
  private static final int BAR_CELLS = 24;

  private final PrintWriter out;
  private final boolean terminal;
  private int stage;

  public ProgressDisplay(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  @Override
  public void accept(Rollout.Progress progress) {
    boolean ended = progress.waiting() == 0;
    int filled = BAR_CELLS * (progress.applied() + progress.failed()) / progress.total();
    String line =
        "stage %d/%d [%s%s] %d of %d applied, %d failed, %d waiting"
            .formatted(
                progress.stage(),
                progress.stages(),
                "#".repeat(filled),
                "-".repeat(BAR_CELLS - filled),
                progress.applied(),
                progress.total(),
                progress.failed(),
                progress.waiting());
    if (terminal) {
      out.print("\r" + line + "\033[K" + (ended ? "\n" : ""));
    } else if (ended || progress.stage() != stage) {
      out.println(line);
    }
    stage = progress.stage();
    out.flush();
  }
}
