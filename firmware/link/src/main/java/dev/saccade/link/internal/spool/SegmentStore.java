package dev.saccade.link.internal.spool;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.SpoolStats;
import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** The spool's folder of segments, each written whole or not at all. Any thread may call it. */
public final class SegmentStore implements AutoCloseable {
  /** One file. The order is that of sending: motion first, then oldest first. */
  record Entry(long number, boolean motion, long diskBytes) {
    static final Comparator<Entry> ORDER =
        Comparator.comparing((Entry entry) -> !entry.motion()).thenComparingLong(Entry::number);

    String fileName() {
      return String.format(Locale.ROOT, "%012d-%s.segment", number, motion ? "motion" : "still");
    }
  }

  private static final Pattern SEGMENT = Pattern.compile("(\\d{12})-(motion|still)\\.segment");
  private static final Pattern DRAFT = Pattern.compile("\\." + SEGMENT.pattern() + ".*\\.part");
  private static final int BLOCK_BYTES = 4096;
  private static final int MAX_SEGMENTS = 200_000;
  private static final Entry BEFORE_STILL = new Entry(-1, false, 0);

  private final Path folder;
  private final long maxBytes;
  private final Disk disk;
  private final RateLimit warnings = RateLimit.forLog();
  private final NavigableSet<Entry> entries = new TreeSet<>(Entry.ORDER);
  private final Set<Entry> unreadable = new HashSet<>();
  private long bytes;
  private long nextNumber;
  private long forwarded;
  private long lost;
  private boolean closed;

  private SegmentStore(Path folder, long maxBytes, Disk disk) {
    this.folder = folder;
    this.maxBytes = maxBytes;
    this.disk = disk;
  }

  /** Takes over what an earlier run left in the folder. No file is written until an outage. */
  public static SegmentStore open(Path folder, long maxBytes, Disk disk) {
    SegmentStore spool = new SegmentStore(folder, maxBytes, disk);
    try {
      spool.scan();
    } catch (IOException e) {
      spool.warn("cannot be used", e);
    }
    return spool;
  }

  private synchronized void scan() throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(Files.createDirectories(folder))) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName());
        Matcher segment = SEGMENT.matcher(name);
        if (segment.matches()) {
          long number = Long.parseLong(segment.group(1));
          add(new Entry(number, segment.group(2).equals("motion"), onDisk(Files.size(file))));
          nextNumber = Math.max(nextNumber, number + 1);
        } else if (DRAFT.matcher(name).matches()) {
          delete(file);
        }
      }
    }
    makeRoom(0, true).forEach(this::delete);
  }

  private static long onDisk(long length) {
    return Math.max(1, Math.ceilDiv(length, BLOCK_BYTES)) * BLOCK_BYTES;
  }

  public synchronized SpoolStats stats() {
    return new SpoolStats(entries.size(), bytes, forwarded, lost);
  }

  /** Writes and syncs a segment, on one thread at a time. No lock is held while the disk works. */
  public void store(List<VideoUnit> units) {
    byte[] segment = SegmentFormat.write(units);
    boolean motion = units.stream().anyMatch(unit -> unit.info().motion());
    Entry entry = newEntry(motion, onDisk(segment.length));
    if (entry.diskBytes() <= maxBytes) {
      makeRoom(entry.diskBytes(), motion).forEach(this::delete);
    }
    if (!fits(entry.diskBytes())) {
      countLost();
      return;
    }
    // If the disk itself is full, motion takes the place of what is still.
    if (write(entry, segment)
        || (motion && freeStill(entry.diskBytes()) && write(entry, segment))) {
      add(entry);
    } else {
      countLost();
    }
  }

  private boolean write(Entry entry, byte[] segment) {
    try {
      Files.createDirectories(folder);
      AtomicFile.writePrivate(fileOf(entry), segment, disk);
      return true;
    } catch (IOException e) {
      warn("cannot be written", e);
      delete(fileOf(entry));
      return false;
    }
  }

  private boolean freeStill(long wanted) {
    long freed = 0;
    while (freed < wanted) {
      Entry oldest = oldestStill();
      if (oldest == null || !delete(fileOf(oldest))) {
        break;
      }
      forget(oldest);
      countLost();
      freed += oldest.diskBytes();
    }
    return freed > 0;
  }

  private synchronized @Nullable Entry oldestStill() {
    return entries.higher(BEFORE_STILL);
  }

  private synchronized Entry newEntry(boolean motion, long diskBytes) {
    return new Entry(nextNumber++, motion, diskBytes);
  }

  private synchronized boolean fits(long more) {
    return !closed && bytes + more <= maxBytes && entries.size() < MAX_SEGMENTS;
  }

  /** Gives up the oldest still segments, and then, only for motion, the oldest with motion. */
  private synchronized List<Path> makeRoom(long more, boolean motion) {
    List<Path> victims = new ArrayList<>();
    while (!closed && !fits(more) && !entries.isEmpty()) {
      Entry still = oldestStill();
      if (still == null && !motion) {
        break;
      }
      Entry victim = still == null ? entries.first() : still;
      forget(victim);
      lost++;
      victims.add(fileOf(victim));
    }
    return victims;
  }

  /** Waits for a segment, and returns the one to send next. */
  synchronized Entry awaitNext() throws InterruptedException {
    while (entries.size() == unreadable.size()) {
      wait();
    }
    return entries.stream().filter(entry -> !unreadable.contains(entry)).findFirst().orElseThrow();
  }

  /** What is sound of a segment. If nothing is, it is not offered again. */
  List<VideoUnit> read(Entry entry) {
    byte[] segment;
    try (InputStream in = Files.newInputStream(fileOf(entry))) {
      segment = in.readNBytes(SegmentFormat.MAX_BYTES);
    } catch (IOException e) {
      if (setAside(entry)) {
        warn("cannot be read", e);
      }
      return List.of();
    }
    List<VideoUnit> units = SegmentFormat.read(segment);
    if (SegmentFormat.isNewer(segment)) {
      setAside(entry);
    } else if (units.isEmpty()) {
      warn("holds a damaged file", new IOException(entry.fileName()));
      forget(entry);
      countLost();
      delete(fileOf(entry));
    }
    return units;
  }

  // It keeps its place and may be given up for room; a later run may be able to read it.
  private synchronized boolean setAside(Entry entry) {
    return entries.contains(entry) && unreadable.add(entry);
  }

  /** Deletes a segment that a receiver has stored. */
  void forwarded(Entry entry) {
    delete(fileOf(entry));
    synchronized (this) {
      forget(entry);
      forwarded++;
    }
  }

  synchronized void countLost() {
    lost++;
  }

  private synchronized void add(Entry entry) {
    entries.add(entry);
    bytes += entry.diskBytes();
    notifyAll();
  }

  private synchronized void forget(Entry entry) {
    unreadable.remove(entry);
    if (entries.remove(entry)) {
      bytes -= entry.diskBytes();
    }
  }

  private Path fileOf(Entry entry) {
    return folder.resolve(entry.fileName());
  }

  private boolean delete(Path file) {
    try {
      Files.deleteIfExists(file);
      return true;
    } catch (IOException e) {
      warn("cannot be cleared", e);
      return false;
    }
  }

  private void warn(String what, IOException cause) {
    if (warnings.allow()) {
      Logger.warn(
          "the spool in {} {}: {}; live video goes on, but check the card",
          Messages.oneLine(folder.toString()),
          what,
          Messages.reason(cause));
    }
  }

  /** Ends all writing. What waits stays on disk for the next run. */
  @Override
  public synchronized void close() {
    closed = true;
  }
}
