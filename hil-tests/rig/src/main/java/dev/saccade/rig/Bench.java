package dev.saccade.rig;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where and on what scenarios run. Nothing of this belongs in a scenario.
 *
 * @param firmware an installed or unpacked build: the folder that holds {@code bin/saccade}
 * @param board the board to run it on; null for a local process
 * @param recordings where else a scenario's recording is looked for
 * @param benchLimits whether the limits that depend on the machine's speed are held to
 */
public record Bench(
    Path firmware, @Nullable Board board, @Nullable Path recordings, boolean benchLimits) {

  /**
   * A board that {@code ssh} reaches without asking anything.
   *
   * @param sshOptions arguments for {@code ssh}, before the destination
   * @param powerCommand a local shell command that cycles its power
   */
  public record Board(String destination, List<String> sshOptions, @Nullable String powerCommand) {}
}
