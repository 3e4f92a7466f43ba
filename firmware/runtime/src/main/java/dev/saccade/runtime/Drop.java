package dev.saccade.runtime;

/** Why a frame was not published. */
enum Drop {
  /** The camera lost it before it was read. */
  CAMERA,
  /** The encoder was still busy with older frames. */
  ENCODER,
  /** Rate control left it out, to keep to the bitrate. */
  BITRATE,
  /** The link was congested. */
  LINK,
  /** There was no connection to the broker. */
  OFFLINE,
  /** It was inside a stage that was restarted. */
  RESTART
}
