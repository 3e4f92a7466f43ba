package dev.saccade.ota;

import static dev.saccade.ota.Bench.bitrate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.ota.FaultyDisk.Fault;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoreFaultTest {
  private static final List<String> ONE_FILE = List.of("write", "sync", "rename", "sync folder");
  // The ledger and its spare, at the start of the trial and at its end.
  private static final int STEPS = 4 * ONE_FILE.size();

  @TempDir Path folder;

  @Test
  void anUpdateIsWrittenSyncedRenamedAndItsFolderSyncedAndThenTheDiskRests() throws IOException {
    new Bench(folder).deliver(bitrate(1, 100));
    FaultyDisk disk = new FaultyDisk(Integer.MAX_VALUE, Fault.POWER_CUT);
    Bench bench = new Bench(folder, disk);
    bench.deliver(bitrate(2, 200));
    bench.agent.offer(bitrate(2, 200), true);
    bench.run(600);
    assertEquals(
        Collections.nCopies(4, ONE_FILE).stream().flatMap(List::stream).toList(), disk.steps);

    disk.cutPower();
    assertEquals(200, new Bench(folder).kbps());
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void aFaultAtEveryStepRestartsOnTheWholeOldOrTheWholeNewSettings(Fault fault) throws IOException {
    byte[] first = bitrate(1, 100);
    byte[] second = bitrate(2, 200);
    byte[] third = bitrate(3, 300);
    Set<Long> versionsSeen = new HashSet<>();
    for (int step = 0; step < STEPS; step++) {
      String where = fault + " at step " + step;
      Path device = Files.createDirectory(folder.resolve("device-" + step));
      new Bench(device).deliver(first);
      FaultyDisk disk = new FaultyDisk(step, fault);
      Bench bench = new Bench(device, disk);
      Long reported;
      try {
        UpdateState state = bench.deliver(second);
        reported = state.version();
        assertEquals(100 * reported, bench.kbps(), where);
        assertEquals(state.status() == Status.APPLIED, state.reason().isEmpty(), where);
      } catch (FaultyDisk.Stopped _) {
        reported = null;
      }
      assertTrue(disk.steps.size() > step, where);

      Bench restarted = new Bench(device);
      long version = restarted.agent.state().version();
      versionsSeen.add(version);
      assertEquals(
          Settings.of("encoder.bitrate_kbps=" + 100 * version, "encoder.keyint=" + 100 * version)
              .encoder(),
          restarted.agent.settings().encoder(),
          where);
      assertTrue(
          reported == null || version >= reported,
          "what was reported as applied is kept: " + where);
      assertEquals(Status.APPLIED, restarted.deliver(third).status(), where);
    }
    assertEquals(Set.of(1L, 2L), versionsSeen);
  }

  @Test
  void anUpdateThatMetAFullDiskIsTakenOnceThereIsRoom() throws IOException {
    Bench bench = new Bench(folder, new FaultyDisk(2, Fault.ONCE));
    assertEquals(
        "cannot store update 1: Input/output error", bench.deliver(bitrate(1, 100)).reason());
    assertEquals(List.of(), bench.applied);
    bench.agent.offer(bitrate(1, 100), true);
    assertEquals(Status.APPLIED, bench.run(60).status());
  }

  @Test
  void aDamagedLedgerFallsBackToItsSpareAndThenToTheLocalSettings() throws IOException {
    new Bench(folder).deliver(bitrate(1, 100));
    Path ledger = folder.resolve("state/ota/ledger");
    Files.writeString(ledger, Files.readString(ledger).replace("= 100", "= 900"));
    assertEquals(100, new Bench(folder).kbps());

    Files.write(ledger, new byte[64]);
    Files.write(folder.resolve("state/ota/ledger.spare"), new byte[64]);
    Bench bench = new Bench(folder);
    assertEquals("the stored update cannot be read: it is damaged", bench.run(1).reason());
    assertEquals(Settings.of().encoder(), bench.agent.settings().encoder());
    bench.agent.offer(bitrate(1, 100), true);
    assertEquals(Status.APPLIED, bench.run(60).status());
  }
}
