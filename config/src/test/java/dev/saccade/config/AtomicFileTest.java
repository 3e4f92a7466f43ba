package dev.saccade.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  private static final byte[] NEW = "new".getBytes(UTF_8);

  @TempDir Path folder;

  @Test
  void theOldFileStaysUntilTheCommit() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    try (AtomicFile abandoned = AtomicFile.create(file)) {
      abandoned.stream().write(new byte[200_000]);
    }
    assertEquals("old", Files.readString(file));
    assertEquals(List.of(file), files());

    AtomicFile.write(file, NEW);
    assertEquals("new", Files.readString(file));
    assertEquals(List.of(file), files());
  }

  @Test
  void aLinkAndItsTargetsPrivacySurvive() throws IOException {
    Path file = folder.resolve("real");
    AtomicFile.writePrivate(file, new byte[0], Disk.REAL);
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    AtomicFile.write(link, NEW);
    assertTrue(Files.isSymbolicLink(link));
    assertEquals("new", Files.readString(file));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }

  @Test
  void aPipeIsWrittenAndNotReplaced() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertEquals(0, new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor());
    Process reader = new ProcessBuilder("timeout", "60", "cat", pipe.toString()).start();
    AtomicFile.write(pipe, NEW);
    assertArrayEquals(NEW, reader.getInputStream().readAllBytes());
    assertFalse(Files.isRegularFile(pipe));
  }

  @Test
  void theDraftOfADeadProcessIsRemoved() throws IOException {
    Files.createFile(folder.resolve(".out.saccade-999999999.part"));
    AtomicFile.write(folder.resolve("out"), NEW);
    assertEquals(List.of(folder.resolve("out")), files());
  }

  @Test
  void anUnwritablePlaceIsBadInput() {
    for (Path place : List.of(folder, folder.resolve("missing/out"))) {
      String message =
          assertThrows(InputException.class, () -> AtomicFile.create(place)).getMessage();
      assertTrue(message.startsWith("cannot write " + place + ": "), message);
    }
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
