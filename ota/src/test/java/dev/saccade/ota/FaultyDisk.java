package dev.saccade.ota;

import dev.saccade.config.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Fails one step of the store. It also models a power cut: data that was not synced is lost, and so
 * may be a rename whose folder was not synced.
 */
final class FaultyDisk implements Disk {
  enum Fault {
    /** The step fails, and later ones work. */
    ONCE,
    /** The step takes effect, but reports a failure. */
    ONCE_AFTER_EFFECT,
    /** The step and all later ones fail. */
    DISK_FULL,
    /** The process ends; what the kernel has, it keeps. */
    KILL,
    /** All that was not synced is lost. */
    POWER_CUT,
    /** As that, but renames reach the card ahead of unsynced data. */
    POWER_CUT_KEEPING_RENAMES
  }

  /** Unwinds the agent as the end of its process would. */
  static final class Stopped extends Error {}

  private interface Step {
    void run() throws IOException;
  }

  final List<String> steps = new ArrayList<>();

  private final int failingStep;
  private final Fault fault;
  private final Map<Path, Optional<byte[]>> beforeUnsyncedRenames = new HashMap<>();
  private final Set<Path> unsyncedFiles = new HashSet<>();
  private boolean draftSynced;

  FaultyDisk(int failingStep, Fault fault) {
    this.failingStep = failingStep;
    this.fault = fault;
  }

  @Override
  public void write(FileChannel file, ByteBuffer bytes) throws IOException {
    draftSynced = false;
    ByteBuffer firstHalf = bytes.slice(bytes.position(), bytes.remaining() / 2);
    bytes.position(bytes.position() + firstHalf.remaining());
    Disk.super.write(file, firstHalf);
    step("write", () -> Disk.super.write(file, bytes));
  }

  @Override
  public void sync(FileChannel file) throws IOException {
    step("sync", () -> draftSynced = true);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    step(
        "rename",
        () -> {
          beforeUnsyncedRenames.putIfAbsent(
              to, Files.exists(to) ? Optional.of(Files.readAllBytes(to)) : Optional.empty());
          if (!draftSynced) {
            unsyncedFiles.add(to);
          }
          Disk.super.rename(from, to);
        });
  }

  @Override
  public void syncFolder(Path folder) throws IOException {
    step("sync folder", beforeUnsyncedRenames::clear);
  }

  void cutPower() throws IOException {
    for (Path file : unsyncedFiles) {
      Files.write(file, new byte[0]);
    }
    if (fault == Fault.POWER_CUT) {
      for (Map.Entry<Path, Optional<byte[]>> undone : beforeUnsyncedRenames.entrySet()) {
        Files.delete(undone.getKey());
        if (undone.getValue().isPresent()) {
          Files.write(undone.getKey(), undone.getValue().get());
        }
      }
    }
  }

  private void step(String name, Step step) throws IOException {
    int index = steps.size();
    steps.add(name);
    if (index < failingStep || (index > failingStep && fault != Fault.DISK_FULL)) {
      step.run();
      return;
    }
    switch (fault) {
      case ONCE -> throw new IOException("Input/output error");
      case DISK_FULL -> throw new IOException("No space left on device");
      case ONCE_AFTER_EFFECT -> {
        step.run();
        throw new IOException("Input/output error");
      }
      case POWER_CUT, POWER_CUT_KEEPING_RENAMES -> cutPower();
      case KILL -> {}
    }
    throw new Stopped();
  }
}
