/** Recordings: folders of plain files, read as footage and written from any camera and gyro. */
@NullMarked
package dev.saccade.hal.replay;

import org.jspecify.annotations.NullMarked;
