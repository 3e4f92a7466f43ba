package dev.saccade.ota.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.ota.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.tinylog.Logger;

/**
 * Keeps the {@link Ledger} in the state folder. A file is a checksum, a line end, and JSON. Writes
 * are atomic; a spare copy covers a card that later damages one.
 *
 * <p>A third file says that no key has been retired. Only with that proof may a device that has
 * lost both copies obey its local keys again.
 */
final class LedgerStore {
  private static final int MAX_BYTES = 32 * Envelope.MAX_BYTES;
  private static final byte[] NO_ROTATION = "{\"format\":1,\"rotated\":false}".getBytes(UTF_8);

  /**
   * What was found.
   *
   * @param problem empty unless a ledger was lost
   * @param locked true if that may have been the only record of a retired key
   * @param denied true if it may be sound, but this user cannot read it
   */
  record Loaded(Ledger ledger, String problem, boolean locked, boolean denied) {}

  private final Path folder;
  private final Path main;
  private final Path spare;
  private final Path proof;
  private final Disk disk;

  LedgerStore(Path stateDir, Disk disk) {
    this.folder = stateDir.toAbsolutePath().resolve("ota");
    this.main = folder.resolve("ledger");
    this.spare = folder.resolve("ledger.spare");
    this.proof = folder.resolve("no-rotation");
    this.disk = disk;
  }

  Path folder() {
    return folder;
  }

  /** Never fails and never writes, so that a device starts on any card. */
  Loaded load() {
    String cause = "";
    boolean sound = false;
    boolean denied = false;
    for (Path file : List.of(main, spare)) {
      try {
        if (mayExist(file)) {
          return new Loaded(LedgerFormat.read(read(file)), "", false, false);
        }
      } catch (IOException e) {
        cause = Messages.reason(e);
        denied |= e instanceof AccessDeniedException;
      } catch (InputException e) {
        cause = Messages.reason(e);
        sound = true;
      }
    }
    return cause.isEmpty()
        ? new Loaded(Ledger.FACTORY, "", false, false)
        : new Loaded(
            Ledger.FACTORY,
            "the stored update cannot be read: " + cause,
            sound || !holds(proof, NO_ROTATION),
            denied);
  }

  // Below a path that is a file, Java can say neither that a file exists nor that it does not.
  private boolean mayExist(Path file) {
    return !Files.notExists(file)
        && !Files.isRegularFile(folder)
        && !Files.isRegularFile(folder.resolveSibling(""));
  }

  /** True if saving this ledger would change no file. */
  boolean isCurrent(Ledger ledger) {
    byte[] json = LedgerFormat.write(ledger);
    return holds(main, json)
        && holds(spare, json)
        && holds(proof, NO_ROTATION) == ledger.trust().rotated().isEmpty();
  }

  /** Removes all that could bring back the keys of now, before a ledger with others is saved. */
  void prepareRotation() throws IOException {
    Files.deleteIfExists(proof);
    Files.deleteIfExists(spare);
    disk.syncFolder(folder);
  }

  void save(Ledger ledger) throws IOException {
    createFolder(folder);
    byte[] json = LedgerFormat.write(ledger);
    write(main, json);
    try {
      if (!ledger.trust().rotated().isEmpty()) {
        Files.deleteIfExists(proof);
      }
      write(spare, json);
      if (ledger.trust().rotated().isEmpty() && !holds(proof, NO_ROTATION)) {
        write(proof, NO_ROTATION);
      }
    } catch (IOException e) {
      Logger.warn("cannot write the spare files in {}: {}", folder, Messages.reason(e));
    }
  }

  private void write(Path file, byte[] json) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      Files.delete(file);
    }
    String content = Keys.fingerprint(json) + "\n" + new String(json, UTF_8);
    AtomicFile.writePrivate(file, content.getBytes(UTF_8), disk);
  }

  // A new folder's own entry must be synced too, or a power cut can take it with all that it holds.
  private void createFolder(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent != null && !Files.isDirectory(path)) {
      createFolder(parent);
      Files.createDirectories(path);
      disk.syncFolder(parent);
    }
  }

  private static boolean holds(Path file, byte[] json) {
    try {
      return Arrays.equals(read(file), json);
    } catch (IOException _) {
      return false;
    }
  }

  private static byte[] read(Path file) throws IOException {
    // Opening a pipe would wait for ever.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("it is not a plain file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      String[] parts = new String(in.readNBytes(MAX_BYTES), UTF_8).split("\n", 2);
      byte[] json = parts[parts.length - 1].getBytes(UTF_8);
      if (!parts[0].equals(Keys.fingerprint(json))) {
        throw new IOException("it is damaged");
      }
      return json;
    }
  }
}
