package dev.saccade.link;

/** What the link asks of the encoder. Neither call may block. */
public interface EncoderControl {
  void setBitrate(int kbps);

  void requestKeyFrame();
}
