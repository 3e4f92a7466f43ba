package dev.saccade.encoder.internal.picture;

import static dev.saccade.encoder.Tool.B_FRAMES;
import static dev.saccade.encoder.Tool.CABAC;
import static dev.saccade.encoder.Tool.DEBLOCK;
import static dev.saccade.encoder.Tool.DECIMATE;
import static dev.saccade.encoder.Tool.EARLY_EXIT;
import static dev.saccade.encoder.Tool.FAST_MODE_DECISION;
import static dev.saccade.encoder.Tool.INTRA_4X4;
import static dev.saccade.encoder.Tool.LASTING_BACKGROUND;
import static dev.saccade.encoder.Tool.PARTITIONS;
import static dev.saccade.encoder.Tool.PREPASS;
import static dev.saccade.encoder.Tool.QP_CASCADE;
import static dev.saccade.encoder.Tool.RD_DECISION;
import static dev.saccade.encoder.Tool.SATD;
import static dev.saccade.encoder.Tool.SCENE_CUT;
import static dev.saccade.encoder.Tool.SECOND_REFERENCE;
import static dev.saccade.encoder.Tool.TRANSFORM_8X8;
import static dev.saccade.encoder.Tool.TRELLIS;

import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.Profile;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import java.util.EnumSet;
import java.util.Set;

/**
 * The tools in force, after the preset, the overrides, the profile and the effort.
 *
 * @param depth how hard each decision tries, from {@link #HASTY} to {@link #THOROUGH}
 */
public record Toolset(int mask, SearchMethod search, int depth) {
  /** Below the fast preset, for a board that cannot keep up. */
  public static final int HASTY = 0;

  public static final int QUICK = 1;
  public static final int NORMAL = 2;
  public static final int THOROUGH = 3;

  public static Toolset of(EncoderConfig config, int effort) {
    Set<Tool> tools = defaults(config.preset());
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
    if (saving >= 2) {
      tools.removeAll(EnumSet.of(PARTITIONS, RD_DECISION, SATD));
      tools.add(EARLY_EXIT);
    }
    if (effort == 0) {
      tools.remove(INTRA_4X4);
    }
    int depth =
        switch (config.preset()) {
          case FAST -> QUICK;
          case BALANCED -> NORMAL;
          case QUALITY -> THOROUGH;
        };
    int mask = tools.stream().mapToInt(Toolset::bit).sum();
    return new Toolset(
        mask, config.search(), effort == 0 ? HASTY : Math.max(QUICK, depth - saving));
  }

  private static Set<Tool> defaults(Preset preset) {
    Set<Tool> tools =
        EnumSet.of(
            CABAC,
            TRANSFORM_8X8,
            INTRA_4X4,
            DEBLOCK,
            EARLY_EXIT,
            FAST_MODE_DECISION,
            DECIMATE,
            TRELLIS,
            QP_CASCADE,
            LASTING_BACKGROUND);
    if (preset != Preset.FAST) {
      tools.addAll(EnumSet.of(PARTITIONS, PREPASS, SCENE_CUT, SATD));
    }
    if (preset == Preset.QUALITY) {
      tools.addAll(EnumSet.of(B_FRAMES, SECOND_REFERENCE, RD_DECISION));
    }
    return tools;
  }

  public boolean has(Tool tool) {
    return (mask & bit(tool)) != 0;
  }

  @SuppressWarnings("EnumOrdinal") // The mask never leaves the process.
  private static int bit(Tool tool) {
    return 1 << tool.ordinal();
  }
}
