package dev.saccade.encoder.internal.entropy;

import java.util.Arrays;

/** The NAL units of one frame, in the byte stream format of Annex B. */
public final class AccessUnit {
  public static final int SLICE = 1;
  public static final int IDR_SLICE = 5;
  static final int SPS = 7;
  static final int PPS = 8;

  /** nal_ref_idc: for a key frame and the parameter sets, another reference, and the rest. */
  public static final int VITAL = 3;

  public static final int REFERENCED = 2;
  public static final int DISPOSABLE = 0;

  private byte[] bytes = new byte[1 << 12];
  private int length;

  public void reset() {
    length = 0;
  }

  /** Appends a NAL unit, breaking up whatever in its payload would look like a start code. */
  public void add(int importance, int type, BitWriter payload) {
    int size = payload.length();
    int most = length + 5 + size + size / 2;
    if (most > bytes.length) {
      bytes = Arrays.copyOf(bytes, most + most / 2);
    }
    byte[] in = payload.bytes();
    byte[] out = bytes;
    int to = length;
    out[to++] = 0;
    out[to++] = 0;
    out[to++] = 0;
    out[to++] = 1;
    out[to++] = (byte) (importance << 5 | type);
    int zeros = 0;
    for (int i = 0; i < size; i++) {
      byte next = in[i];
      if (zeros >= 2 && (next & 0xFC) == 0) {
        out[to++] = 3;
        zeros = 0;
      }
      zeros = next == 0 ? zeros + 1 : 0;
      out[to++] = next;
    }
    length = to;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }
}
