package dev.saccade.link.internal.spool;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.internal.WriteFailure;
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
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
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
  private final long configuredBytes;
  private final Disk disk;
  private final LongSupplier spareBytes;
  private final RateLimit warnings = RateLimit.forLog();
  private final NavigableSet<Entry> entries = new TreeSet<>(Entry.ORDER);
  private final Set<Entry> unreadable = new HashSet<>();
  private long maxBytes;
  private long bytes;
  private long nextNumber;
  private long forwarded;
  private long lost;
  private boolean closed;

  private SegmentStore(Path folder, long maxBytes, Disk disk, LongSupplier spareBytes) {
    this.folder = folder;
    this.configuredBytes = maxBytes;
    this.disk = disk;
    this.spareBytes = spareBytes;
  }

  /**
   * Deletes no segment, and has room for {@code maxBytes} beside what it finds, until {@link
   * #trim}.
   *
   * @param spareBytes what it may still take of the disk; below zero, what it should give back
   */
  public static SegmentStore open(Path folder, long maxBytes, Disk disk, LongSupplier spareBytes) {
    SegmentStore spool = new SegmentStore(folder, maxBytes, disk, spareBytes);
    try {
      spool.scan();
    } catch (IOException e) {
      spool.warn("cannot be used", e);
    }
    return spool;
  }

  /** Gives up what is past its limit, or past its share of the disk. */
  public void trim() {
    synchronized (this) {
      maxBytes = configuredBytes;
    }
    makeRoom(0, true).forEach(this::delete);
    giveUp(-spareBytes.getAsLong(), true).forEach(this::delete);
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
    } finally {
      maxBytes = configuredBytes + Math.min(bytes, Long.MAX_VALUE - configuredBytes);
    }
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
    if (findRoom(entry) && write(entry, segment)) {
      add(entry);
    } else {
      countLost();
    }
  }

  private boolean findRoom(Entry entry) {
    if (entry.diskBytes() <= configuredBytes) {
      makeRoom(entry.diskBytes(), entry.motion()).forEach(this::delete);
    }
    if (!fits(entry.diskBytes())) {
      return false;
    }
    long lacking = entry.diskBytes() - spareBytes.getAsLong();
    return lacking <= 0 || free(lacking, entry.motion());
  }

  // A quota, or another writer, can fill a disk that seemed to have room.
  private boolean write(Entry entry, byte[] segment) {
    IOException failure = tryWrite(entry, segment);
    if (failure != null
        && WriteFailure.isDiskFull(failure)
        && free(entry.diskBytes(), entry.motion())) {
      failure = tryWrite(entry, segment);
    }
    if (failure != null) {
      warn("cannot be written", failure);
    }
    return failure == null;
  }

  private @Nullable IOException tryWrite(Entry entry, byte[] segment) {
    try {
      Files.createDirectories(folder);
      AtomicFile.writePrivate(fileOf(entry), segment, disk);
      return null;
    } catch (IOException e) {
      delete(fileOf(entry));
      return e;
    }
  }

  private boolean free(long wanted, boolean motion) {
    List<Path> victims = giveUp(wanted, motion);
    victims.forEach(this::delete);
    warn("gives up video", new IOException("the disk is full before spool.max_mb"));
    return !victims.isEmpty();
  }

  /** Gives up that many bytes, or nothing if all that may go would be too little. */
  private synchronized List<Path> giveUp(long wanted, boolean motion) {
    List<Entry> victims = new ArrayList<>();
    long freed = 0;
    Set<Entry> withMotion = motion ? entries.headSet(BEFORE_STILL) : Set.of();
    for (Set<Entry> kind : List.of(entries.tailSet(BEFORE_STILL), withMotion)) {
      for (Iterator<Entry> oldest = kind.iterator(); freed < wanted && oldest.hasNext(); ) {
        victims.add(oldest.next());
        freed += victims.getLast().diskBytes();
      }
    }
    if (closed || freed < wanted) {
      return List.of();
    }
    victims.forEach(this::forget);
    lost += victims.size();
    return victims.stream().map(this::fileOf).toList();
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

  private void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      warn("cannot be cleared", e);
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
