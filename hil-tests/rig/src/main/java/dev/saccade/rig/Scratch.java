package dev.saccade.rig;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A trial's temporary folder. Raw video is large, so it also goes when the rig is interrupted. */
final class Scratch implements AutoCloseable {
  final Path folder = Files.createTempDirectory("saccade-hil");
  private final Thread sweeper = new Thread(() -> delete(folder.toFile()), "rig-sweeper");

  Scratch() throws IOException {
    Runtime.getRuntime().addShutdownHook(sweeper);
  }

  /** Links, such as the one to the firmware, are removed and not followed. */
  private static void delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      for (File child : children) {
        delete(child);
      }
    }
    file.delete();
  }

  @Override
  public void close() {
    delete(folder.toFile());
    Runtime.getRuntime().removeShutdownHook(sweeper);
  }
}
