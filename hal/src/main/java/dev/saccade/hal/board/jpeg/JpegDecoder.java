package dev.saccade.hal.board.jpeg;

import java.util.Arrays;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;

/**
 * Decodes the frames of an MJPEG camera to packed I420: baseline JPEG in one scan, grey, 4:2:0,
 * 4:2:2 or 4:4:4. ImageIO would allocate several pictures a frame and upsample the chroma; this
 * allocates nothing after the first frame. For one thread.
 */
public final class JpegDecoder {
  private static final int SOF0 = 0xc0;
  private static final int SOF1 = 0xc1;
  private static final int DHT = 0xc4;
  private static final int SOF15 = 0xcf;
  private static final int SOI = 0xd8;
  private static final int SOS = 0xda;
  private static final int DQT = 0xdb;
  private static final int DRI = 0xdd;
  private static final int FILL = 0xff;

  /** DC tables 0 to 3, then AC tables 0 to 3. */
  private static final int FIRST_AC = 4;

  /** MJPEG leaves the tables out when they are these: luma DC and AC, then chroma DC and AC. */
  private static final byte[][] STANDARD_TABLES = {
    HuffmanTable.definition(JPEGHuffmanTable.StdDCLuminance),
    HuffmanTable.definition(JPEGHuffmanTable.StdACLuminance),
    HuffmanTable.definition(JPEGHuffmanTable.StdDCChrominance),
    HuffmanTable.definition(JPEGHuffmanTable.StdACChrominance)
  };

  private final int width;
  private final int height;
  private final HuffmanTable[] tables = new HuffmanTable[2 * FIRST_AC];
  private final int[][] quantSteps = new int[4][64];
  private final Component[] components = {new Component(), new Component(), new Component()};
  private final ScanBits bits = new ScanBits();
  private byte[] data = new byte[0];
  private int position;
  private int segmentEnd;
  private int componentCount;
  private int restartInterval;

  /** For frames of this size, whose sides are even. */
  public JpegDecoder(int width, int height) {
    this.width = width;
    this.height = height;
    Arrays.setAll(tables, _ -> new HuffmanTable());
  }

  /** Decodes the first {@code length} bytes. A bad frame leaves {@code i420} as it was. */
  public void decode(byte[] jpeg, int length, byte[] i420) throws BadJpegException {
    data = jpeg;
    position = 0;
    segmentEnd = length;
    componentCount = 0;
    restartInterval = 0;
    if (readByte() != FILL || readByte() != SOI) {
      throw new BadJpegException("it is no JPEG");
    }
    for (int i = 0; i < STANDARD_TABLES.length; i++) {
      tables[i % 2 * FIRST_AC + i / 2].load(STANDARD_TABLES[i], 0, STANDARD_TABLES[i].length);
    }
    for (int marker = enterSegment(length); marker != SOS; marker = enterSegment(length)) {
      readSegment(marker);
      position = segmentEnd;
    }
    readScanHeader();
    bits.start(data, segmentEnd, length);
    decodeScan();
    copyOut(i420);
  }

  private int enterSegment(int length) throws BadJpegException {
    segmentEnd = length;
    int marker = readByte();
    // Some cameras leave stray bytes between the segments.
    while (marker != FILL) {
      marker = readByte();
    }
    while (marker == FILL) {
      marker = readByte();
    }
    int start = position;
    segmentEnd = Math.clamp(start + readShort(), position, length);
    return marker;
  }

  private void readSegment(int marker) throws BadJpegException {
    switch (marker) {
      case SOF0, SOF1 -> readFrameHeader();
      case DRI -> restartInterval = readShort();
      case DQT -> readQuantTables();
      case DHT -> {
        while (position < segmentEnd) {
          int kind = readByte();
          HuffmanTable table = tables[(kind >> 4 & 1) * FIRST_AC + (kind & 3)];
          position = table.load(data, position, segmentEnd);
        }
      }
      default -> {
        if (marker > SOF1 && marker <= SOF15) {
          throw new BadJpegException("it is not a baseline JPEG");
        }
      }
    }
  }

  private void readQuantTables() throws BadJpegException {
    while (position < segmentEnd) {
      int kind = readByte();
      for (int k = 0; k < 64; k++) {
        quantSteps[kind & 3][k] = kind >> 4 == 0 ? readByte() : readShort();
      }
    }
  }

  private void readFrameHeader() throws BadJpegException {
    int precision = readByte();
    int jpegHeight = readShort();
    int jpegWidth = readShort();
    // Some cameras give the size rounded up to whole blocks.
    if (jpegWidth != width || jpegHeight < height || jpegHeight >= height + 16) {
      throw new BadJpegException(
          "it is " + jpegWidth + "x" + jpegHeight + ", not " + width + "x" + height);
    }
    componentCount = readByte();
    if (precision != 8 || (componentCount != 1 && componentCount != 3)) {
      throw new BadJpegException("it is neither 8-bit grey nor 8-bit YCbCr");
    }
    for (int i = 0; i < componentCount; i++) {
      Component component = components[i];
      position++; // Its id: the order tells as much.
      int sampling = readByte();
      // A.2.2: a lone component is not interleaved, whatever its factors say.
      component.blocksAcross = componentCount == 1 ? 1 : sampling >> 4;
      component.blocksDown = componentCount == 1 ? 1 : sampling & 15;
      component.quantTable = readByte() & 3;
      if (Math.min(component.blocksAcross, component.blocksDown) < 1
          || component.blocksAcross > Math.min(2, components[0].blocksAcross)
          || component.blocksDown > Math.min(2, components[0].blocksDown)) {
        throw new BadJpegException("its chroma is not 4:2:0, 4:2:2 or 4:4:4");
      }
    }
  }

  private void readScanHeader() throws BadJpegException {
    if (componentCount == 0 || readByte() != componentCount) {
      throw new BadJpegException("it does not hold its whole picture in one scan");
    }
    for (int i = 0; i < componentCount; i++) {
      position++;
      int selectors = readByte();
      components[i].dcTable = selectors >> 4 & 3;
      components[i].acTable = FIRST_AC + (selectors & 3);
    }
  }

  private void decodeScan() throws BadJpegException {
    int across = Math.ceilDiv(width, 8 * components[0].blocksAcross);
    int down = Math.ceilDiv(height, 8 * components[0].blocksDown);
    for (int i = 0; i < componentCount; i++) {
      Component c = components[i];
      c.prepare(across, down);
      c.reader.prepare(tables[c.dcTable], tables[c.acTable], quantSteps[c.quantTable]);
    }
    for (int y = 0; y < down; y++) {
      decodeRow(y, across);
    }
  }

  // A method of its own, so that it is compiled within the first frames.
  private void decodeRow(int y, int across) throws BadJpegException {
    for (int x = 0, unit = y * across; x < across; x++, unit++) {
      if (restartInterval > 0 && unit > 0 && unit % restartInterval == 0) {
        bits.restart(unit / restartInterval - 1);
        for (Component component : components) {
          component.reader.restart();
        }
      }
      for (int i = 0; i < componentCount; i++) {
        components[i].decodeUnit(bits, x, y);
      }
      bits.checkWhole();
    }
  }

  private void copyOut(byte[] i420) {
    int lumaSize = width * height;
    Component luma = components[0];
    luma.copyTo(i420, 0, width, height, 1, 1);
    if (componentCount == 1) {
      Arrays.fill(i420, lumaSize, lumaSize + lumaSize / 2, (byte) 128);
    }
    for (int i = 1; i < componentCount; i++) {
      Component chroma = components[i];
      chroma.copyTo(
          i420,
          lumaSize + (i - 1) * (lumaSize / 4),
          width / 2,
          height / 2,
          2 * chroma.blocksAcross / luma.blocksAcross,
          2 * chroma.blocksDown / luma.blocksDown);
    }
  }

  private int readShort() throws BadJpegException {
    return readByte() << 8 | readByte();
  }

  private int readByte() throws BadJpegException {
    if (position >= segmentEnd) {
      throw new BadJpegException("its header is cut short");
    }
    return data[position++] & 0xff;
  }
}
