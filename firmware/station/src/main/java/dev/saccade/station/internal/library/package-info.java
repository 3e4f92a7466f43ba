/**
 * The station's folder: where each camera's recordings and events lie, and what a span of time
 * holds. It may use the recorder's names and read MP4.
 */
@NullMarked
package dev.saccade.station.internal.library;

import org.jspecify.annotations.NullMarked;
