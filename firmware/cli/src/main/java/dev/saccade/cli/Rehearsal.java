package dev.saccade.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the usual commands on a few tiny frames, so that {@code archive-classes} learns which
 * classes they load. It writes into the working folder, and listens only on loopback.
 */
final class Rehearsal {
  private static final String SCALAR = " --set encoder.kernels=scalar";

  private Rehearsal() {}

  static void main() throws IOException {
    Main.loadVectorModule();
    Files.writeString(Path.of("settings.toml"), "[camera]\nwidth = 64\nheight = 48\n");
    run("record --config settings.toml --frames 6 take");
    run("encode take -o take.264" + SCALAR);
    run("demo take --port 0 --broker-port 0 --duration 60 --set camera.loop=false" + SCALAR);
    System.exit(0);
  }

  private static void run(String line) {
    int exit = Saccade.commandLine().execute(line.split(" "));
    if (exit != 0) {
      System.exit(exit);
    }
  }
}
