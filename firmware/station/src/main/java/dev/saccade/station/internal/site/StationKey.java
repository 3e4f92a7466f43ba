package dev.saccade.station.internal.site;

import java.util.Locale;

/**
 * A setting of the station: in a file {@code keep_mb}, and on the command line {@code --keep-mb}.
 */
public enum StationKey {
  DIR,
  CAMERAS,
  KEEP_HOURS,
  KEEP_MB,
  SEGMENT_SECONDS,
  ON_MOTION,
  PRE_ROLL,
  POST_ROLL,
  LISTEN,
  PORT,
  TOKEN_FILE,
  RTSP_LISTEN,
  RTSP_PORT,
  RTSP_PASSWORD_FILE;

  String inFile() {
    return name().toLowerCase(Locale.ROOT);
  }

  String option() {
    return "--" + inFile().replace('_', '-');
  }
}
