package dev.saccade.hal.video;

import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;

/** Any video, decoded and if need be converted to 8-bit 4:2:0 by an installed ffmpeg. */
final class FfmpegReader implements VideoReader {
  /** Keeps the range as it is, and renumbers the frames so that no time stamp can clash. */
  private static final String FILTERS =
      "format=yuv420p|yuvj420p," + PrintedTimes.FILTERS + ",settb=60,setpts=N";

  private static final String OPTIONS =
      "-nostdin -map 0:V:0 -vf " + FILTERS + " -fps_mode passthrough -f yuv4mpegpipe -";

  /** H.273's codes for PQ and HLG. */
  private static final Set<Integer> HDR_TRANSFERS = Set.of(16, 18);

  private final FfmpegTool ffmpeg;
  private final Y4mReader frames;
  private final VideoFormat format;
  private final Path file;
  private final Consumer<String> warnings;
  private final PrintedTimes times;
  private final boolean bare;
  private long time = NO_TIME;

  private FfmpegReader(FfmpegTool ffmpeg, PrintedTimes times, Path file, Consumer<String> warnings)
      throws IOException {
    ProbedStream stream = new ProbedStream(file);
    this.ffmpeg = ffmpeg;
    this.times = times;
    this.bare = stream.isBare();
    this.file = file;
    this.warnings = warnings;
    ffmpeg.output().mark(1);
    if (ffmpeg.output().read() < 0) {
      throw ffmpeg.succeeded()
          ? new InputException(file + " holds no frame that ffmpeg can decode")
          : ffmpeg.unreadable();
    }
    ffmpeg.output().reset();
    frames = new Y4mReader(Channels.newChannel(ffmpeg.output()), file.toString(), warnings);
    format = stream.describe(frames.format());
    if (HDR_TRANSFERS.contains(format.color().transfer())) {
      warnings.accept(
          file
              + " is HDR: its colour tags are kept, but 8 bits may show bands; tone-map it first if they do");
    }
  }

  static FfmpegReader open(Path file, Consumer<String> warnings) throws IOException {
    PrintedTimes times = new PrintedTimes();
    FfmpegTool ffmpeg = new FfmpegTool("ffmpeg", file, times::take, OPTIONS);
    try {
      return new FfmpegReader(ffmpeg, times, file, warnings);
    } catch (IOException | RuntimeException e) {
      ffmpeg.close();
      throw e;
    }
  }

  @Override
  public long time() {
    return bare ? NO_TIME : time;
  }

  @Override
  public boolean isBare() {
    return bare;
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public boolean read(byte[] i420) throws IOException {
    if (frames.read(i420)) {
      time = times.next();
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
