package dev.saccade.rig;

/** A value at a time on a trial's timeline. */
record Point(double seconds, double value) {}
