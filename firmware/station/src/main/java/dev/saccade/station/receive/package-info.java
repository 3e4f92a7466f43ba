/**
 * The receiver: one camera's video to Annex B or to MP4 files, with its gyro and its backlog. It
 * may use the link and the MP4 writer. All files are written by the thread that runs the receiver.
 */
@NullMarked
package dev.saccade.station.receive;

import org.jspecify.annotations.NullMarked;
