package dev.saccade.rig;

import java.util.Locale;

/** What the rig measures, and a scenario may limit. */
enum Metric {
  FRAMES_DELIVERED,
  DELIVERED_PERCENT,
  RECORDED_PERCENT,
  DECODE_ERRORS,
  PSNR_MEAN_DB,
  PSNR_MIN_DB,
  SHAKE_PX,
  BITRATE_KBPS,
  LOWEST_TARGET_KBPS,
  DELAY_P50_MS,
  DELAY_P95_MS,
  DELAY_P99_MS,
  LONGEST_GAP_S,
  RECOVERY_S,
  GYRO_RECOVERY_S,
  GYRO_HINTED_PERCENT,
  MOTION_ALARMS,
  UPDATES_APPLIED,
  BAD_UPDATES_REFUSED,
  BAD_UPDATES_APPLIED,
  CRASHES,
  STAGE_RESTARTS,
  MEMORY_MB,
  CPU_PERCENT,
  HEAP_GROWTH_MB,
  THREAD_GROWTH,
  DESCRIPTOR_GROWTH;

  /** The one measurement that is not a number. */
  static final String STREAM_HASH = "stream_hash";

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
