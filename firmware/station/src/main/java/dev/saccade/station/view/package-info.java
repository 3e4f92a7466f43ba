/**
 * The browser viewer, for programs that embed it: a station that records nothing. Its page is in
 * this package's resources.
 */
@NullMarked
package dev.saccade.station.view;

import org.jspecify.annotations.NullMarked;
