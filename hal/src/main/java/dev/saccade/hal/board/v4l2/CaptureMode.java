package dev.saccade.hal.board.v4l2;

import dev.saccade.config.BoardSettings.PixelFormat;
import dev.saccade.config.CameraSettings;
import dev.saccade.config.InputException;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import dev.saccade.hal.board.v4l2.Videodev.Field;
import dev.saccade.hal.board.v4l2.Videodev.Request;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** What a camera has agreed to send. A driver answers any request with the nearest that it has. */
record CaptureMode(int fourcc, PixelFormat pixels, int stride, VideoFormat format) {
  /** Cheapest to convert first. */
  private static final List<Integer> READABLE =
      List.of(
          Videodev.PIX_FMT_NV12,
          Videodev.PIX_FMT_YUYV,
          Videodev.PIX_FMT_MJPEG,
          Videodev.PIX_FMT_JPEG);

  private static final int MAX_OFFERS = 256;

  /** Sets the mode that comes nearest in size, then in rate. Raw pixels win a tie. */
  static CaptureMode negotiate(VideoDevice device, CameraSettings wanted, PixelFormat pixels)
      throws IOException {
    checkIsCamera(device);
    List<Integer> offers = offers(device);
    List<CaptureMode> modes = new ArrayList<>();
    for (int fourcc : READABLE) {
      if (offers.contains(fourcc) && (pixels == PixelFormat.AUTO || pixels == pixelsOf(fourcc))) {
        modes.add(set(device, fourcc, wanted));
      }
    }
    if (modes.isEmpty()) {
      throw new InputException(
          "the camera %s sends %s, but %s"
              .formatted(
                  device.path(),
                  offers.stream().map(CaptureMode::nameOf).collect(Collectors.joining(", ")),
                  pixels == PixelFormat.AUTO
                      ? "NV12, YUYV or MJPEG is needed: for a Pi camera module set camera.source to rpicam"
                      : "not " + pixels + ": set board.pixel_format to auto"));
    }
    modes.sort(
        Comparator.<CaptureMode>comparingInt(mode -> mode.sizeMiss(wanted))
            .thenComparingLong(mode -> mode.rateMiss(wanted)));
    return set(device, modes.getFirst().fourcc, wanted);
  }

  int sizeMiss(CameraSettings wanted) {
    return Math.abs(format.width() - wanted.width()) + Math.abs(format.height() - wanted.height());
  }

  /** In whole frames a second, so that 29.97 counts as 30. */
  long rateMiss(CameraSettings wanted) {
    return Math.abs(Math.round(1e9 / format.frameNanos()) - wanted.fps());
  }

  private static void checkIsCamera(VideoDevice device) throws IOException {
    MemorySegment capability = Request.QUERYCAP.allocate();
    device.call(Request.QUERYCAP, capability);
    int needed = Videodev.CAP_VIDEO_CAPTURE | Videodev.CAP_STREAMING;
    if ((Field.DEVICE_CAPS.get(capability) & needed) != needed) {
      // No InputException: after a replug, the numbers may be dealt out differently again.
      throw new IOException(
          device.path()
              + " captures no video: take the name in /dev/v4l/by-id that ends in index0");
    }
  }

  private static List<Integer> offers(VideoDevice device) {
    List<Integer> offers = new ArrayList<>();
    MemorySegment offer = Request.ENUM_FMT.allocate();
    Field.OFFER_TYPE.set(offer, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    while (offers.size() < MAX_OFFERS && device.attempt(Request.ENUM_FMT, offer) == 0) {
      offers.add(Field.OFFER_FORMAT.get(offer));
      Field.OFFER_INDEX.set(offer, offers.size());
    }
    return offers;
  }

  private static CaptureMode set(VideoDevice device, int fourcc, CameraSettings wanted)
      throws IOException {
    MemorySegment format = Request.S_FMT.allocate();
    Field.FORMAT_TYPE.set(format, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    Field.WIDTH.set(format, wanted.width());
    Field.HEIGHT.set(format, wanted.height());
    Field.PIXEL_FORMAT.set(format, fourcc);
    Field.INTERLACING.set(format, Videodev.FIELD_NONE);
    device.call(Request.S_FMT, format);
    if (Field.PIXEL_FORMAT.get(format) != fourcc) {
      throw new IOException(
          "the camera %s offers %s but refuses it: set another board.pixel_format"
              .formatted(device.path(), nameOf(fourcc)));
    }

    MemorySegment rate = Request.S_PARM.allocate();
    Field.PARM_TYPE.set(rate, Videodev.BUF_TYPE_VIDEO_CAPTURE);
    Field.PERIOD_NUMERATOR.set(rate, 1);
    Field.PERIOD_DENOMINATOR.set(rate, wanted.fps());
    // Not every driver lets the rate be set, or tells it.
    boolean told =
        device.attempt(Request.S_PARM, rate) == 0
            && Field.PERIOD_NUMERATOR.get(rate) > 0
            && Field.PERIOD_DENOMINATOR.get(rate) > 0;

    PixelFormat pixels = pixelsOf(fourcc);
    boolean jpeg = pixels == PixelFormat.MJPEG;
    int width = Field.WIDTH.get(format);
    int stride = Math.max(Field.STRIDE.get(format), pixels == PixelFormat.YUYV ? 2 * width : width);
    try {
      return new CaptureMode(
          fourcc,
          pixels,
          stride,
          new VideoFormat(
              width,
              Field.HEIGHT.get(format),
              told ? Field.PERIOD_DENOMINATOR.get(rate) : wanted.fps(),
              told ? Field.PERIOD_NUMERATOR.get(rate) : 1,
              jpeg || isFullRange(format),
              jpeg ? Matrix.BT601 : matrixOf(format)));
    } catch (IllegalArgumentException e) {
      throw new InputException("from the camera " + device.path() + ", " + e.getMessage(), e);
    }
  }

  private static boolean isFullRange(MemorySegment format) {
    return Field.QUANTIZATION.get(format) == Videodev.QUANTIZATION_DEFAULT
        ? Field.COLORSPACE.get(format) == Videodev.COLORSPACE_JPEG
        : Field.QUANTIZATION.get(format) == Videodev.QUANTIZATION_FULL_RANGE;
  }

  private static Matrix matrixOf(MemorySegment format) {
    return switch (Field.YCBCR_ENC.get(format)) {
      case Videodev.YCBCR_ENC_DEFAULT ->
          Field.COLORSPACE.get(format) == Videodev.COLORSPACE_REC709 ? Matrix.BT709 : Matrix.BT601;
      case Videodev.YCBCR_ENC_601 -> Matrix.BT601;
      case Videodev.YCBCR_ENC_709 -> Matrix.BT709;
      default -> Matrix.UNSPECIFIED;
    };
  }

  private static PixelFormat pixelsOf(int fourcc) {
    return switch (fourcc) {
      case Videodev.PIX_FMT_NV12 -> PixelFormat.NV12;
      case Videodev.PIX_FMT_YUYV -> PixelFormat.YUYV;
      default -> PixelFormat.MJPEG;
    };
  }

  private static String nameOf(int fourcc) {
    StringBuilder name = new StringBuilder();
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      name.append((char) (fourcc >> shift & 0x7f));
    }
    return name.toString().strip();
  }
}
