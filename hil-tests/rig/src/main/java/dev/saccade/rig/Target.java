package dev.saccade.rig;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A machine that runs the firmware, for one trial. */
interface Target extends AutoCloseable {
  /**
   * A shell on the target, in the trial's folder, where {@code firmware} is the build.
   *
   * @param ports the target's loopback ports that lead to the rig's, in the same order
   * @param clockLeadMillis how far its wall clock is ahead of the rig's
   */
  record Login(Shell shell, List<Integer> ports, double clockLeadMillis) {}

  /** Makes the build and the files of a trial's folder available there. */
  void install(Path firmware, Path folder) throws IOException, InterruptedException;

  Login login(List<Integer> ports) throws IOException, InterruptedException;

  /** Cycles the power, and returns true, if there is a command for that. */
  boolean cyclePower() throws IOException, InterruptedException;

  /** Removes what was installed. */
  @Override
  void close() throws IOException;
}
