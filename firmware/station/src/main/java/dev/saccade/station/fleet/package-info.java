/**
 * The operator's side of updates: what each device runs, and staged roll-outs. Uses link and ota.
 */
@NullMarked
package dev.saccade.station.fleet;

import org.jspecify.annotations.NullMarked;
