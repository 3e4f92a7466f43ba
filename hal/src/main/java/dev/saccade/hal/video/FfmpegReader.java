package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.Consumer;

/** Any video, decoded and if need be converted to 8-bit 4:2:0 by an installed ffmpeg. */
final class FfmpegReader implements VideoReader {
  /** Keeps the range as it is, and renumbers the frames so that no time stamp can clash. */
  private static final String FILTERS = "format=yuv420p|yuvj420p,settb=60,setpts=N";

  private final FfmpegTool ffmpeg;
  private final Y4mReader frames;
  private final VideoFormat format;
  private final Path file;
  private final Consumer<String> warnings;

  private FfmpegReader(FfmpegTool ffmpeg, Properties stream, Path file, Consumer<String> warnings)
      throws IOException {
    this.ffmpeg = ffmpeg;
    this.file = file;
    this.warnings = warnings;
    ffmpeg.output().mark(1);
    if (ffmpeg.output().read() < 0) {
      throw ffmpeg.succeeded()
          ? new InputException(file + " holds no frame that ffmpeg can decode")
          : unreadable(file, ffmpeg);
    }
    ffmpeg.output().reset();
    frames = new Y4mReader(Channels.newChannel(ffmpeg.output()), file.toString(), warnings);
    format = describe(frames.format(), stream);
  }

  static FfmpegReader open(Path file, Consumer<String> warnings) throws IOException {
    String options = "-nostdin -map 0:V:0 -vf " + FILTERS + " -fps_mode passthrough";
    FfmpegTool ffmpeg =
        new FfmpegTool("ffmpeg", file, (options + " -f yuv4mpegpipe -").split(" ", -1));
    try {
      return new FfmpegReader(ffmpeg, probe(file), file, warnings);
    } catch (IOException | RuntimeException e) {
      ffmpeg.close();
      throw e;
    }
  }

  /** Asks for what y4m cannot carry. */
  private static Properties probe(Path file) throws IOException {
    String options =
        "-select_streams V:0 -of default=noprint_wrappers=1"
            + " -show_entries stream=color_space,r_frame_rate,avg_frame_rate";
    try (FfmpegTool ffprobe = new FfmpegTool("ffprobe", file, options.split(" ", -1))) {
      Properties stream = new Properties();
      stream.load(ffprobe.output());
      if (!ffprobe.succeeded()) {
        throw unreadable(file, ffprobe);
      }
      if (stream.isEmpty()) {
        throw new InputException(file + " has no video stream: choose a file with one");
      }
      return stream;
    }
  }

  private static VideoFormat describe(VideoFormat decoded, Properties stream) {
    Matrix matrix =
        switch (stream.getProperty("color_space", "")) {
          case "bt709" -> Matrix.BT709;
          // FFmpeg converts from RGB with BT.601.
          case "bt470bg", "smpte170m", "gbr" -> Matrix.BT601;
          default -> Matrix.UNSPECIFIED;
        };
    Rate base = Rate.parse(stream.getProperty("r_frame_rate", ""));
    Rate mean = Rate.parse(stream.getProperty("avg_frame_rate", ""));
    Rate rate = new Rate(decoded.rateNumerator(), decoded.rateDenominator());
    // The base rate is the tidy figure, but counts fields or ticks in some files.
    if (base.perSecond() > 0 && base.perSecond() < 1.1 * mean.perSecond()) {
      rate = base;
    } else if (mean.perSecond() > 0) {
      rate = mean;
    }
    return new VideoFormat(
        decoded.width(), decoded.height(), rate.frames, rate.seconds, decoded.fullRange(), matrix);
  }

  private record Rate(int frames, int seconds) {
    static Rate parse(String text) {
      String[] parts = text.split("/", 2);
      return text.matches("\\d{1,9}/\\d{1,9}")
          ? new Rate(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]))
          : new Rate(0, 0);
    }

    double perSecond() {
      return seconds == 0 ? 0 : (double) frames / seconds;
    }
  }

  private static InputException unreadable(Path file, FfmpegTool tool) {
    return new InputException(
        "ffmpeg cannot read " + file + " (" + tool.complaint() + "): check that it is a video");
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(byte[] i420) throws IOException {
    if (frames.read(i420)) {
      return true;
    }
    if (!ffmpeg.succeeded()) {
      throw new IOException("ffmpeg failed part of the way through " + file + ": " + reason());
    }
    if (!ffmpeg.complaint().isEmpty()) {
      warnings.accept(file + " is cut or damaged (" + reason() + "): what decodes is kept");
    }
    return false;
  }

  private String reason() {
    return ffmpeg.complaint().isEmpty() ? "it was ended" : ffmpeg.complaint();
  }

  @Override
  public void close() {
    ffmpeg.close();
  }
}
