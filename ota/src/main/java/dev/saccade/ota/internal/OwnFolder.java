package dev.saccade.ota.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.Disk;
import dev.saccade.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Binds a folder of state to the first device that uses it. Any other, such as one on a cloned
 * card, gets {@code devices/ID} inside it, and nothing is moved or deleted.
 */
public final class OwnFolder {
  private static final String OWNER = "owner";
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 1024;

  private OwnFolder() {}

  /** The folder that the device would use. It writes nothing. */
  static Path find(Path folder, String id) {
    Path apart = folder.resolve("devices").resolve(id);
    if (Files.isDirectory(apart)) {
      return apart;
    }
    String owner = ownerOf(folder);
    return owner.isEmpty() || owner.equals(id) ? folder : apart;
  }

  /** The folder that the device is to use. One that cannot be written stays unclaimed. */
  public static synchronized Path claim(Path folder, String id) {
    if (find(folder, id).equals(folder) && named(folder).isEmpty()) {
      try {
        Files.createDirectories(folder);
        sign(folder.resolve(OWNER), id);
      } catch (IOException _) {
        // Whatever is to be stored there fails too, and says why.
      }
    }
    return find(folder, id);
  }

  /** The id that the folder belongs to; empty if it is nobody's. */
  static String ownerOf(Path folder) {
    String inLedger = new LedgerStore(folder, Disk.REAL).load().ledger().device();
    return inLedger.isEmpty() ? named(folder) : inLedger;
  }

  // The lock decides between two devices that start at once.
  private static void sign(Path file, String id) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return;
    }
    try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
        FileLock _ = channel.lock()) {
      if (read(Channels.newInputStream(channel)).isEmpty()) {
        channel.truncate(0);
        Disk.REAL.write(
            channel, ByteBuffer.wrap(Json.write(Map.of("format", FORMAT, "device", id))));
        Disk.REAL.sync(channel);
      }
    }
  }

  private static String named(Path folder) {
    if (!Files.isRegularFile(folder.resolve(OWNER))) {
      return "";
    }
    try (InputStream in = Files.newInputStream(folder.resolve(OWNER))) {
      return read(in);
    } catch (IOException _) {
      return "";
    }
  }

  private static String read(InputStream in) throws IOException {
    Object id = Json.read(in.readNBytes(MAX_BYTES), MAX_BYTES).get("device");
    return id instanceof String text && DeviceSettings.isValidId(text) ? text : "";
  }
}
