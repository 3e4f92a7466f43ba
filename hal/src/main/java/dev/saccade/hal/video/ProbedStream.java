package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.ColorTags;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/** What ffprobe says of a file's video: the part that y4m cannot carry. */
final class ProbedStream {
  private static final String OPTIONS =
      "-select_streams V:0 -of default=noprint_wrappers=1 -show_entries"
          + " stream=color_primaries,color_transfer,color_space,r_frame_rate,avg_frame_rate,start_pts";

  // FFmpeg's names for the code points of H.273. "-" holds the place of a code that has none.
  private static final String PRIMARIES =
      "- bt709 - - bt470m bt470bg smpte170m smpte240m film bt2020 smpte428 smpte431 smpte432"
          + " - - - - - - - - - ebu3213";
  private static final String TRANSFERS =
      "- bt709 - - bt470m bt470bg smpte170m smpte240m linear log100 log316 iec61966-2-4 bt1361e"
          + " iec61966-2-1 bt2020-10 bt2020-12 smpte2084 smpte428 arib-std-b67";
  private static final String MATRICES =
      "- bt709 - - fcc bt470bg smpte170m smpte240m ycgco bt2020nc bt2020c smpte2085"
          + " chroma-derived-nc chroma-derived-c ictcp";

  /** FFmpeg converts from RGB with BT.601. */
  private static final Map<String, String> ALIASES =
      Map.of("gbr", "smpte170m", "jedec-p22", "ebu3213");

  /** How far above the mean rate the base rate may lie and still count frames. */
  private static final double BASE_RATE_SLACK = 1.1;

  private final Properties entries = new Properties();

  ProbedStream(Path file) throws IOException {
    try (FfmpegTool ffprobe = new FfmpegTool("ffprobe", file, _ -> false, OPTIONS)) {
      entries.load(ffprobe.output());
      if (!ffprobe.succeeded()) {
        throw ffprobe.unreadable();
      }
    }
    if (entries.isEmpty()) {
      throw new InputException(file + " has no video stream: choose a file with one");
    }
  }

  /** Whether the frames come with no times of their own. */
  boolean isBare() {
    return !entries.getProperty("start_pts", "").matches("-?\\d+");
  }

  /** The decoded format, with this stream's colours and rate. */
  VideoFormat describe(VideoFormat decoded) {
    VideoFormat format = decoded.withColor(color());
    return rate().map(rate -> format.withRate(rate.frames(), rate.seconds())).orElse(format);
  }

  private ColorTags color() {
    ColorTags tags =
        new ColorTags(
            code("color_primaries", PRIMARIES),
            code("color_transfer", TRANSFERS),
            code("color_space", MATRICES));
    boolean matrixAlone =
        tags.primaries() == ColorTags.UNSPECIFIED
            && tags.transfer() == ColorTags.UNSPECIFIED
            && tags.namedMatrix() != VideoFormat.Matrix.UNSPECIFIED;
    return matrixAlone ? ColorTags.of(tags.namedMatrix()) : tags;
  }

  private int code(String key, String names) {
    String name = entries.getProperty(key, "");
    int code = List.of(names.split(" ", -1)).indexOf(ALIASES.getOrDefault(name, name));
    return code < 0 ? ColorTags.UNSPECIFIED : code;
  }

  /** The base rate is the tidy figure, but counts fields or ticks in some files. */
  private Optional<FrameRate> rate() {
    Optional<FrameRate> mean = rate("avg_frame_rate");
    double most = BASE_RATE_SLACK * mean.map(FrameRate::perSecond).orElse(0.0);
    return rate("r_frame_rate").filter(base -> base.perSecond() < most).or(() -> mean);
  }

  private Optional<FrameRate> rate(String key) {
    String text = entries.getProperty(key, "");
    if (!text.matches("[1-9]\\d{0,8}/[1-9]\\d{0,8}")) {
      return Optional.empty();
    }
    String[] terms = text.split("/", 2);
    return Optional.of(new FrameRate(Integer.parseInt(terms[0]), Integer.parseInt(terms[1])));
  }
}
