/**
 * The other end of the link: what the receiver and the viewer share. It uses nothing else, and is
 * public only for the station's other packages.
 */
@NullMarked
package dev.saccade.station;

import org.jspecify.annotations.NullMarked;
