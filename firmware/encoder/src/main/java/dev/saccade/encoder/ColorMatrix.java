package dev.saccade.encoder;

/** The YCbCr matrix that the stream signals. The samples are coded as they come. */
public enum ColorMatrix {
  UNSPECIFIED,
  BT601,
  BT709
}
