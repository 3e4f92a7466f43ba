package dev.saccade.rig;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.SettingsLayers;
import dev.saccade.rig.Fault.Kind;
import dev.saccade.rig.Fault.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;

/** Reads a scenario's timeline: the faults that it lists, and those that it draws from a seed. */
final class FaultReader {
  private static final int MAX_FAULTS = 5000;
  private static final int MAX_DRIFT_PPM = 50_000;
  private static final int MAX_LATE_MS = 10_000;
  private static final int RANDOM_DRIFT_PPM = 2000;
  private static final List<Kind> RANDOM_KINDS =
      List.of(Kind.values()).stream()
          .filter(kind -> kind != Kind.UPDATE && kind != Kind.GYRO_LATE)
          .toList();

  private final Section top;
  private final SettingsLayers settings;
  private final OptionalDouble seconds;
  private final List<Fault> faults = new ArrayList<>();

  FaultReader(Section top, SettingsLayers settings, OptionalDouble seconds) {
    this.top = top;
    this.settings = settings;
    this.seconds = seconds;
  }

  List<Fault> read() {
    for (Section entry : top.sections("fault")) {
      add(listed(entry), entry);
    }
    top.section("random_faults").ifPresent(this::draw);
    return faults.stream().sorted(Comparator.comparingDouble(Fault::at)).toList();
  }

  private Fault listed(Section entry) {
    String name = entry.text("kind").orElseThrow(() -> entry.missing("kind"));
    Kind kind = entry.choose("kind", name, List.of(Kind.values()));
    entry.allowOnly(
        switch (kind) {
          case LINK_THROTTLE -> List.of("kind", "at_s", "for_s", "kbps");
          case GYRO_DRIFT -> List.of("kind", "at_s", "for_s", "ppm");
          case GYRO_LATE -> List.of("kind", "at_s", "for_s", "ms");
          case BAD_UPDATE -> List.of("kind", "at_s", "flaw");
          case UPDATE -> List.of("kind", "at_s", "config");
          default -> List.of("kind", "at_s", "for_s");
        });
    double at = entry.requireNumber("at_s", 0, ScenarioReader.MAX_SECONDS);
    double length =
        kind.isSensor() || kind.part == Part.LINK
            ? entry.requireNumber("for_s", 0.01, ScenarioReader.MAX_SECONDS)
            : entry.number("for_s", 0, ScenarioReader.MAX_SECONDS).orElse(0);
    double amount =
        switch (kind) {
          case LINK_THROTTLE -> entry.requireNumber("kbps", 1, 1_000_000);
          case GYRO_DRIFT -> entry.requireNumber("ppm", -MAX_DRIFT_PPM, MAX_DRIFT_PPM);
          case GYRO_LATE -> entry.requireNumber("ms", 0, MAX_LATE_MS);
          default -> 0;
        };
    String text =
        switch (kind) {
          case BAD_UPDATE -> flaw(entry);
          case UPDATE -> overlay(entry);
          default -> "";
        };
    return new Fault(kind, at, length, (int) amount, text);
  }

  private static String flaw(Section entry) {
    String flaw = entry.text("flaw").orElse(Fault.FORGED);
    if (!Fault.FLAWS.contains(flaw)) {
      throw entry.notAmong("flaw", flaw, Fault.FLAWS);
    }
    return flaw;
  }

  private String overlay(Section entry) {
    String overlay = entry.text("config").orElseThrow(() -> entry.missing("config"));
    try {
      settings.withOverlay(overlay, "config").resolve();
    } catch (InputException e) {
      throw entry.error("config", Messages.reason(e));
    }
    return overlay;
  }

  /** One fault in each period but the first and the last, in the period's first half. */
  private void draw(Section table) {
    table.allowOnly(List.of("seed", "every_s", "kinds"));
    Random random = new Random((long) table.number("seed", 0, 1e12).orElse(1));
    double period = table.requireNumber("every_s", 1, ScenarioReader.MAX_SECONDS);
    List<Kind> kinds =
        table.list("kinds", "write it as in [\"link_cut\", \"kill\"]").stream()
            .map(name -> table.choose("kinds", name.toString(), RANDOM_KINDS))
            .toList();
    if (3 * period > duration(table)) {
      throw table.error("every_s", "every_s must be at most a third of duration_s");
    }
    int halfRate = Math.max(1, settings.resolve().encoder().bitrateKbps() / 2);
    List<Kind> bag = new ArrayList<>();
    for (int slot = 1; (slot + 2) * period <= duration(table); slot++) {
      // Each kind is drawn once before any is drawn again.
      if (bag.isEmpty()) {
        bag.addAll(kinds.isEmpty() ? RANDOM_KINDS : kinds);
      }
      Kind kind = bag.remove(random.nextInt(bag.size()));
      double at = period * (slot + random.nextDouble(0.2));
      double length = kind == Kind.BAD_UPDATE ? 0 : period * random.nextDouble(0.03, 0.3);
      int amount =
          kind == Kind.GYRO_DRIFT ? random.nextInt(-RANDOM_DRIFT_PPM, RANDOM_DRIFT_PPM) : halfRate;
      String flaw = Fault.FLAWS.get(random.nextInt(Fault.FLAWS.size()));
      add(new Fault(kind, at, length, amount, flaw), table);
    }
  }

  private void add(Fault fault, Section entry) {
    if (fault.end() >= duration(entry)) {
      throw entry.error("at_s", "the fault must end before duration_s; move it, or run longer");
    }
    if (faults.size() == MAX_FAULTS) {
      throw entry.error("at_s", "the scenario is past the limit of " + MAX_FAULTS + " faults");
    }
    for (Fault other : faults) {
      if (other.kind().part == fault.kind().part
          && other.at() <= fault.end()
          && fault.at() <= other.end()) {
        throw entry.error(
            "at_s",
            ("the " + fault.kind().label() + " overlaps the " + other.kind().label())
                + (" at " + Limit.show(other.at()) + " s; move one of them"));
      }
    }
    faults.add(fault);
  }

  private double duration(Section entry) {
    return seconds.orElseThrow(
        () -> entry.error("at_s", "faults need a timeline; add duration_s at the top of the file"));
  }
}
