/**
 * The operator's side of updates, on any broker: who is there, what is queued, roll-outs and signed
 * commands. Start at {@link dev.saccade.station.internal.fleet.Survey}. Uses link and ota.
 */
@NullMarked
package dev.saccade.station.internal.fleet;

import org.jspecify.annotations.NullMarked;
