package dev.saccade.station.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** NAL units, as views into an Annex B access unit. */
public final class Nal {
  public static final int SPS = 7;
  public static final int PPS = 8;
  public static final int DELIMITER = 9;

  private static final int START_CODE_BYTES = 3;

  private Nal() {}

  public static int type(ByteBuffer nal) {
    return nal.get(0) & 0x1f;
  }

  /** Returns the units without their start codes and trailing zeros; none is empty. */
  public static List<ByteBuffer> split(byte[] annexB) {
    List<ByteBuffer> nals = new ArrayList<>();
    int code = nextStartCode(annexB, 0);
    while (code < annexB.length) {
      int start = code + START_CODE_BYTES;
      code = nextStartCode(annexB, start);
      int end = code;
      while (end > start && annexB[end - 1] == 0) {
        end--;
      }
      if (end > start) {
        nals.add(ByteBuffer.wrap(annexB, start, end - start).slice());
      }
    }
    return nals;
  }

  private static int nextStartCode(byte[] bytes, int from) {
    // A third byte that is not zero rules out a start code at the next two places.
    for (int i = from; i + 2 < bytes.length; i += bytes[i + 2] == 0 ? 1 : START_CODE_BYTES) {
      if (bytes[i + 2] == 1 && bytes[i + 1] == 0 && bytes[i] == 0) {
        return i;
      }
    }
    return bytes.length;
  }
}
