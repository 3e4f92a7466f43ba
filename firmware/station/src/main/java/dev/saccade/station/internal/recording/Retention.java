package dev.saccade.station.internal.recording;

import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.internal.WriteFailure;
import dev.saccade.station.receive.RecordingRules;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Predicate;
import org.tinylog.Logger;

/**
 * Deletes the oldest files past a cap, and when the disk is all but full. The files of this run go
 * in the order of their writing, whatever a clock says. Any thread may call.
 */
public final class Retention {
  /** The files under one cap. */
  public interface Store {
    Path folder();

    List<Path> files() throws IOException;

    /** Deletes a file, unless it turns out to be someone else's. */
    boolean delete(Path file, Predicate<Path> folderInUse) throws IOException;
  }

  /** A write that can be made again after it has failed. */
  public interface Write {
    void run() throws IOException;
  }

  private static final long MOST_RESERVE_BYTES = 256_000_000;
  private static final int RESERVE_SHARE = 20;
  private static final long LEAST_SCAN_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

  /** A large folder is listed so seldom that listing takes a part in this many of the time. */
  private static final int SCAN_SHARE = 200;

  private final Store store;
  private final RecordingRules.Cap cap;
  private final boolean deletes;
  private final RateLimit warnings = RateLimit.forLog();
  private final RateLimit shortages = RateLimit.forLog();
  private final SequencedMap<Path, StoredFile> earlier = new LinkedHashMap<>();
  private final SequencedMap<Path, StoredFile> written = new LinkedHashMap<>();
  private final Set<Path> held = new HashSet<>();
  private volatile long scanDueAt = System.nanoTime();
  private volatile long bytes;

  /** With {@code deletes} false, a full disk is a failure and nothing is ever deleted. */
  public Retention(Store store, RecordingRules.Cap cap, boolean deletes) {
    this.store = store;
    this.cap = cap;
    this.deletes = deletes;
  }

  /** Spares a file that is being written, or is about to be. */
  public synchronized void hold(Path file) {
    if (deletes) {
      held.add(file);
      earlier.remove(file);
      written.putLast(file, StoredFile.at(file));
    }
  }

  public synchronized void release(Path file) {
    if (held.remove(file)) {
      written.remove(file);
      if (Files.exists(file)) {
        written.put(file, StoredFile.at(file));
      }
    }
  }

  /** The size of all files, as {@link #enforce} last found it. */
  public long bytes() {
    return bytes;
  }

  /** A failure is reported, and the recording goes on. */
  public void enforce() {
    if (deletes) {
      scanIfDue();
      deletePast(shortage());
    }
  }

  /** Makes a write, and makes it again after deleting old files while the disk is full. */
  public void despiteFullDisk(Write write) throws IOException {
    while (true) {
      try {
        write.run();
        return;
      } catch (IOException e) {
        if (!deletes || !WriteFailure.isDiskFull(e)) {
          throw e;
        }
        scanIfDue();
        if (!deletePast(Math.max(1, shortage()))) {
          throw e;
        }
      }
    }
  }

  /** How far the free room is below the reserve. */
  private long shortage() {
    File folder = store.folder().toFile();
    long reserve = Math.min(MOST_RESERVE_BYTES, folder.getTotalSpace() / RESERVE_SHARE);
    return reserve - folder.getUsableSpace();
  }

  // Outside the lock, so that no recorder waits for a slow listing.
  private void scanIfDue() {
    long start = System.nanoTime();
    if (start - scanDueAt < 0) {
      return;
    }
    try {
      long now = System.currentTimeMillis();
      take(store.files().stream().map(StoredFile::at).sorted(StoredFile.oldestFirst(now)).toList());
    } catch (IOException e) {
      warn(e);
    }
    long end = System.nanoTime();
    scanDueAt = end + Math.max(LEAST_SCAN_PAUSE_NANOS, (end - start) * SCAN_SHARE);
  }

  private synchronized void take(List<StoredFile> found) {
    earlier.clear();
    found.forEach(file -> earlier.put(file.path(), file));
    for (Path path : List.copyOf(written.keySet())) {
      StoredFile seen = earlier.remove(path);
      if (seen != null) {
        written.computeIfPresent(path, (_, known) -> known.bytes() > seen.bytes() ? known : seen);
      } else if (!held.contains(path) && !Files.exists(path)) {
        written.remove(path);
      }
    }
  }

  /** Returns true if anything was deleted. */
  private synchronized boolean deletePast(long shortage) {
    held.forEach(path -> written.put(path, StoredFile.at(path)));
    List<StoredFile> oldestFirst = new ArrayList<>(earlier.values());
    oldestFirst.addAll(written.values());
    long total = oldestFirst.stream().mapToLong(StoredFile::bytes).sum();
    long allowed = Math.min(cap.bytes(), total - Math.max(0, shortage));
    long now = System.currentTimeMillis();
    boolean deleted = false;
    for (StoredFile file : oldestFirst) {
      boolean tooOld = file.ageMillis(now) > cap.time().toMillis();
      if ((tooOld || total > allowed) && !held.contains(file.path())) {
        deleted |= delete(file.path());
        total -= file.bytes();
      }
    }
    if (deleted && shortage > 0 && shortages.allow()) {
      Logger.warn("The disk of {} is nearly full, so the oldest recordings go", store.folder());
    }
    bytes = total;
    return deleted;
  }

  private boolean delete(Path file) {
    earlier.remove(file);
    written.remove(file);
    try {
      return store.delete(file, folder -> held.stream().anyMatch(open -> open.startsWith(folder)));
    } catch (IOException e) {
      warn(e);
      return false;
    }
  }

  private void warn(IOException failure) {
    if (warnings.allow()) {
      Logger.warn("Old recordings cannot be deleted: {}", Messages.reason(failure));
    }
  }
}
