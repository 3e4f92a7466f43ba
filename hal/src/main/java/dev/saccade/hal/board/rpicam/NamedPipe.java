package dev.saccade.hal.board.rpicam;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** A named pipe in a private folder, open at both ends so that no other opener has to wait. */
record NamedPipe(Path path, FileChannel channel) implements Closeable {
  static NamedPipe create(String name) throws IOException {
    // Memory, because the card may have gone read-only.
    Path memory = Path.of("/dev/shm");
    Path parent = Files.isWritable(memory) ? memory : Path.of(System.getProperty("java.io.tmpdir"));
    Path path = Files.createTempDirectory(parent, "saccade-camera").resolve(name);
    try {
      Process mkfifo = new ProcessBuilder("mkfifo", path.toString()).start();
      if (mkfifo.onExit().join().exitValue() != 0) {
        throw new IOException("cannot make a named pipe in " + parent);
      }
      return new NamedPipe(
          path, FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE));
    } catch (IOException e) {
      unlink(path);
      throw e;
    }
  }

  /** Removes the name. Those who have the pipe open keep it. */
  void unlink() throws IOException {
    unlink(path);
  }

  private static void unlink(Path path) throws IOException {
    Files.deleteIfExists(path);
    Files.deleteIfExists(Objects.requireNonNull(path.getParent()));
  }

  @Override
  public void close() throws IOException {
    channel.close();
    unlink();
  }
}
