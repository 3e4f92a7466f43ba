/**
 * One camera's frames on their way to a pipe or to files, and the cap on those files. It may use
 * the link, the feeds and the MP4 writer. One thread writes all of a camera's files.
 */
@NullMarked
package dev.saccade.station.internal.recording;

import org.jspecify.annotations.NullMarked;
