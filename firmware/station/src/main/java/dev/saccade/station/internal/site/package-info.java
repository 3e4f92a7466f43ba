/**
 * The station as a whole: its settings, and the one place where its parts are put together. It may
 * use every other package of the station.
 */
@NullMarked
package dev.saccade.station.internal.site;

import org.jspecify.annotations.NullMarked;
