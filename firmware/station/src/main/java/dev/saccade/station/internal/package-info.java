/** The station's own parts, in a package for each job. Nothing here is for other programs. */
@NullMarked
package dev.saccade.station.internal;

import org.jspecify.annotations.NullMarked;
