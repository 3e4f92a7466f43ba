/**
 * The receiver: one camera's video to a pipe or to files, with its gyro and its backlog, by the
 * station's own recorder. All files are written by the thread that runs the receiver.
 */
@NullMarked
package dev.saccade.station.receive;

import org.jspecify.annotations.NullMarked;
