package dev.saccade.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** This machine: software in the loop. */
final class LocalTarget implements Target {
  private Path folder = Path.of("");

  @Override
  public void install(Path firmware, Path folder) throws IOException {
    this.folder = folder;
    Files.createSymbolicLink(folder.resolve("firmware"), firmware.toAbsolutePath());
  }

  @Override
  public Login login(List<Integer> ports) throws IOException, InterruptedException {
    Shell shell = new Shell("the local shell", List.of("sh"));
    shell.run("cd " + Shell.quote(folder));
    return new Login(shell, ports, 0);
  }

  @Override
  public boolean cyclePower() {
    return false;
  }

  @Override
  public void close() {}
}
