package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.tinylog.Logger;

/**
 * Keeps the {@link Ledger} in the state folder. A file is a checksum, a line end, and JSON. Writes
 * are atomic; a spare copy covers a card that later damages one.
 */
final class LedgerStore {
  private static final int MAX_BYTES = 4 * Envelope.MAX_BYTES;

  /** What was found; {@code problem} is empty unless a ledger was lost. */
  record Loaded(Ledger ledger, String problem) {}

  private final Path folder;
  private final Path main;
  private final Path spare;
  private final Disk disk;

  LedgerStore(Path stateDir, Disk disk) {
    this.folder = stateDir.toAbsolutePath().resolve("ota");
    this.main = folder.resolve("ledger");
    this.spare = folder.resolve("ledger.spare");
    this.disk = disk;
  }

  /** Never fails and never writes, so that a device starts on any card. */
  Loaded load() {
    String problem = "";
    for (Path file : List.of(main, spare)) {
      try {
        if (!Files.notExists(file)) {
          return new Loaded(read(file), "");
        }
      } catch (IOException | InputException e) {
        problem = "the stored update cannot be read: " + Messages.reason(e);
      }
    }
    return new Loaded(Ledger.FACTORY, problem);
  }

  void save(Ledger ledger) throws IOException {
    createFolder(folder);
    byte[] json = ledger.toJson();
    byte[] content =
        (SigningKeys.fingerprint(json) + "\n" + new String(json, UTF_8)).getBytes(UTF_8);
    AtomicFile.writePrivate(main, content, disk);
    try {
      AtomicFile.writePrivate(spare, content, disk);
    } catch (IOException e) {
      Logger.warn("cannot write {}: {}", spare, Messages.reason(e));
    }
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

  private static Ledger read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String[] parts = new String(in.readNBytes(MAX_BYTES), UTF_8).split("\n", 2);
      byte[] json = parts[parts.length - 1].getBytes(UTF_8);
      if (!parts[0].equals(SigningKeys.fingerprint(json))) {
        throw new IOException("it is damaged");
      }
      return Ledger.fromJson(json);
    }
  }
}
