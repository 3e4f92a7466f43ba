package dev.saccade.hal.board.v4l2;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * The part of {@code linux/videodev2.h} in use, as laid out on arm64 and x86-64. The names are the
 * header's, less {@code V4L2_} or {@code VIDIOC_}, so that a test can check each against it.
 */
final class Videodev {
  static final int CAP_VIDEO_CAPTURE = 1;
  static final int CAP_STREAMING = 0x0400_0000;
  static final int BUF_TYPE_VIDEO_CAPTURE = 1;
  static final int MEMORY_MMAP = 1;
  static final int FIELD_NONE = 1;
  static final int BUF_FLAG_ERROR = 0x40;
  static final int BUF_FLAG_TIMESTAMP_MONOTONIC = 0x2000;
  static final int COLORSPACE_REC709 = 3;
  static final int COLORSPACE_JPEG = 7;
  static final int YCBCR_ENC_DEFAULT = 0;
  static final int YCBCR_ENC_601 = 1;
  static final int YCBCR_ENC_709 = 2;
  static final int QUANTIZATION_DEFAULT = 0;
  static final int QUANTIZATION_FULL_RANGE = 1;
  static final int PIX_FMT_NV12 = 0x3231_564e;
  static final int PIX_FMT_YUYV = 0x5659_5559;
  static final int PIX_FMT_MJPEG = 0x4750_4a4d;
  static final int PIX_FMT_JPEG = 0x4745_504a;
  static final int CID_HFLIP = 0x0098_0914;
  static final int CID_VFLIP = 0x0098_0915;

  private Videodev() {}

  /** An ioctl. Its code holds the size of the struct that it takes. */
  enum Request {
    QUERYCAP(0x8068_5600L),
    ENUM_FMT(0xc040_5602L),
    S_FMT(0xc0d0_5605L),
    REQBUFS(0xc014_5608L),
    QUERYBUF(0xc058_5609L),
    QBUF(0xc058_560fL),
    DQBUF(0xc058_5611L),
    STREAMON(0x4004_5612L),
    S_PARM(0xc0cc_5616L),
    G_CTRL(0xc008_561bL),
    S_CTRL(0xc008_561cL);

    final long code;

    Request(long code) {
      this.code = code;
    }

    /** A zeroed struct for this request. */
    MemorySegment allocate() {
      return Arena.ofAuto().allocate(code >> 16 & 0x3fff, Long.BYTES);
    }
  }

  /** A member of a struct. */
  enum Field {
    DEVICE_CAPS("capability", "device_caps", 88),
    OFFER_INDEX("fmtdesc", "index", 0),
    OFFER_TYPE("fmtdesc", "type", 4),
    OFFER_FORMAT("fmtdesc", "pixelformat", 44),
    FORMAT_TYPE("format", "type", 0),
    WIDTH("format", "fmt.pix.width", 8),
    HEIGHT("format", "fmt.pix.height", 12),
    PIXEL_FORMAT("format", "fmt.pix.pixelformat", 16),
    INTERLACING("format", "fmt.pix.field", 20),
    STRIDE("format", "fmt.pix.bytesperline", 24),
    COLORSPACE("format", "fmt.pix.colorspace", 32),
    YCBCR_ENC("format", "fmt.pix.ycbcr_enc", 44),
    QUANTIZATION("format", "fmt.pix.quantization", 48),
    PARM_TYPE("streamparm", "type", 0),
    PERIOD_NUMERATOR("streamparm", "parm.capture.timeperframe.numerator", 12),
    PERIOD_DENOMINATOR("streamparm", "parm.capture.timeperframe.denominator", 16),
    CONTROL_ID("control", "id", 0),
    CONTROL_VALUE("control", "value", 4),
    REQUEST_COUNT("requestbuffers", "count", 0),
    REQUEST_TYPE("requestbuffers", "type", 4),
    REQUEST_MEMORY("requestbuffers", "memory", 8),
    INDEX("buffer", "index", 0),
    BUFFER_TYPE("buffer", "type", 4),
    BYTES_USED("buffer", "bytesused", 8),
    FLAGS("buffer", "flags", 12),
    SECONDS("buffer", "timestamp.tv_sec", 24, Long.BYTES),
    MICROSECONDS("buffer", "timestamp.tv_usec", 32, Long.BYTES),
    SEQUENCE("buffer", "sequence", 56),
    BUFFER_MEMORY("buffer", "memory", 60),
    MAP_OFFSET("buffer", "m.offset", 64),
    LENGTH("buffer", "length", 72);

    final String struct;
    final String member;
    final int offset;
    final int size;

    Field(String struct, String member, int offset) {
      this(struct, member, offset, Integer.BYTES);
    }

    Field(String struct, String member, int offset, int size) {
      this.struct = struct;
      this.member = member;
      this.offset = offset;
      this.size = size;
    }

    int get(MemorySegment of) {
      return of.get(ValueLayout.JAVA_INT, offset);
    }

    long getLong(MemorySegment of) {
      return size == Long.BYTES
          ? of.get(ValueLayout.JAVA_LONG, offset)
          : Integer.toUnsignedLong(get(of));
    }

    void set(MemorySegment of, int value) {
      of.set(ValueLayout.JAVA_INT, offset, value);
    }
  }
}
