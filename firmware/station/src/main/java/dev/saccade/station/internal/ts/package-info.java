/**
 * Live video as an MPEG transport stream (ITU-T H.222.0), for a pipe or a file. Uses only the
 * link's units.
 */
@NullMarked
package dev.saccade.station.internal.ts;

import org.jspecify.annotations.NullMarked;
