package dev.saccade.config;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.saccade.internal.WriteFailure;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An output that replaces its target whole or not at all, even if power fails: write a draft beside
 * it, sync, rename, sync the folder. Closing without {@link #commit} discards the draft. A pipe or
 * a device is written directly. One target has one writer at a time in a process.
 */
public final class AtomicFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAX_DRAFT_STEM_CHARS = 200;
  private static final Pattern DRAFT_NAME = Pattern.compile("\\..*\\.saccade-(\\d{1,9})\\.part");

  private final Path target;
  private final Path draft;
  private final FileChannel channel;
  private final Disk disk;
  private final OutputStream stream = new BufferedOutputStream(new DraftStream(), BUFFER_BYTES);
  private boolean committed;

  private AtomicFile(Path target, Path draft, FileChannel channel, Disk disk) {
    this.target = target;
    this.draft = draft;
    this.channel = channel;
    this.disk = disk;
  }

  /**
   * Opens an output that the user named. Throws {@link InputException} if it is unwritable, and
   * {@link java.io.UncheckedIOException} if its disk is full.
   */
  public static AtomicFile create(Path target) {
    try {
      return open(target, "rw-rw-rw-", Disk.REAL);
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(target, e, InputException::cannotWrite);
    }
  }

  /** Replaces a small file. Its folder must exist. */
  public static void write(Path target, byte[] content) throws IOException {
    writeWhole(open(target, "rw-rw-rw-", Disk.REAL), content);
  }

  /** Like {@link #write}, but only its owner can read a file that this creates. */
  public static void writePrivate(Path target, byte[] content, Disk disk) throws IOException {
    writeWhole(open(target, "rw-------", disk), content);
  }

  private static void writeWhole(AtomicFile file, byte[] content) throws IOException {
    try (file) {
      file.stream.write(content);
      file.commit();
    }
  }

  private static AtomicFile open(Path name, String newMode, Disk disk) throws IOException {
    boolean exists = Files.exists(name);
    if (exists && !Files.isRegularFile(name)) {
      return new AtomicFile(name, name, FileChannel.open(name, WRITE), disk);
    }
    if (exists && !Files.isWritable(name)) {
      throw new AccessDeniedException(name.toString(), null, "the file is read-only");
    }
    Path target = exists ? name.toRealPath() : name.toAbsolutePath();
    removeAbandonedDrafts(folderOf(target));
    String stem = Messages.shorten(String.valueOf(target.getFileName()), MAX_DRAFT_STEM_CHARS);
    Path draft =
        target.resolveSibling("." + stem + ".saccade-" + ProcessHandle.current().pid() + ".part");
    Files.deleteIfExists(draft);
    Set<PosixFilePermission> mode =
        exists ? Files.getPosixFilePermissions(target) : PosixFilePermissions.fromString(newMode);
    FileChannel channel =
        FileChannel.open(
            draft, Set.of(CREATE_NEW, WRITE), PosixFilePermissions.asFileAttribute(mode));
    return new AtomicFile(target, draft, channel, disk);
  }

  // A killed process leaves its draft behind, and nobody else would ever remove it.
  private static void removeAbandonedDrafts(Path folder) {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, ".*.part")) {
      for (Path draft : drafts) {
        Matcher name = DRAFT_NAME.matcher(String.valueOf(draft.getFileName()));
        if (name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
          Files.deleteIfExists(draft);
        }
      }
    } catch (IOException _) {
      // Only tidiness is lost; a folder that cannot be used fails the write itself.
    }
  }

  private static Path folderOf(Path file) {
    return Objects.requireNonNull(file.getParent());
  }

  /** The buffered draft. Closing this stream neither commits nor discards it. */
  public OutputStream stream() {
    return stream;
  }

  /** Makes what was written the target's content. */
  public void commit() throws IOException {
    stream.flush();
    if (!draft.equals(target)) {
      disk.sync(channel);
      disk.rename(draft, target);
      committed = true;
      disk.syncFolder(folderOf(target));
    }
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      if (!committed && !draft.equals(target)) {
        Files.deleteIfExists(draft);
      }
    }
  }

  private final class DraftStream extends OutputStream {
    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      disk.write(channel, ByteBuffer.wrap(bytes, offset, length));
    }
  }
}
