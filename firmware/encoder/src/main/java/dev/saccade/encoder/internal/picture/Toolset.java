package dev.saccade.encoder.internal.picture;

import static dev.saccade.encoder.Tool.B_FRAMES;
import static dev.saccade.encoder.Tool.CABAC;
import static dev.saccade.encoder.Tool.EARLY_EXIT;
import static dev.saccade.encoder.Tool.INTRA_4X4;
import static dev.saccade.encoder.Tool.PARTITIONS;
import static dev.saccade.encoder.Tool.RD_DECISION;
import static dev.saccade.encoder.Tool.SATD;
import static dev.saccade.encoder.Tool.TRANSFORM_8X8;

import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Profile;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tools in force, after the preset, the overrides, the profile and the effort. */
public record Toolset(int mask, SearchMethod search, Tuning tuning, @Nullable Toolset lighter) {
  public static Toolset of(EncoderConfig config, int effort) {
    Set<Tool> tools = Presets.tools(config.preset());
    config
        .tools()
        .forEach((tool, on) -> {
          if (on) {
            tools.add(tool);
          } else {
            tools.remove(tool);
          }
        });
    if (config.profile() != Profile.HIGH) {
      tools.remove(TRANSFORM_8X8);
    }
    if (config.profile() == Profile.BASELINE) {
      tools.removeAll(EnumSet.of(CABAC, B_FRAMES));
    }
    // Less effort never touches a tool that the parameter sets or the picture order depend on.
    int saving = Encoder.FULL_EFFORT - effort;
    if (saving >= 1) {
      tools.remove(Tool.SECOND_REFERENCE);
    }
    if (saving >= 2) {
      tools.removeAll(EnumSet.of(PARTITIONS, RD_DECISION, SATD));
      tools.add(EARLY_EXIT);
    }
    if (effort == 0) {
      tools.remove(INTRA_4X4);
    }

    int mask = tools.stream().mapToInt(Toolset::bit).sum();
    Toolset lighter =
        new Toolset(mask, config.search(), Presets.tuning(config.preset(), effort, true), null);
    return new Toolset(
        mask, config.search(), Presets.tuning(config.preset(), effort, false), lighter);
  }

  /** The same tools, tuned for the pictures between a cascade's anchors. */
  public Toolset upper() {
    return lighter == null ? this : lighter;
  }

  public boolean has(Tool tool) {
    return (mask & bit(tool)) != 0;
  }

  @SuppressWarnings("EnumOrdinal") // The mask never leaves the process.
  private static int bit(Tool tool) {
    return 1 << tool.ordinal();
  }
}
