/**
 * Pictures in; the alarm, objects, zones and crossings out. {@code Detector} is the way in. It uses
 * {@code scene} to see what has changed, and {@code objects} to tell what goes somewhere.
 */
@NullMarked
package dev.saccade.motion.internal.detection;

import org.jspecify.annotations.NullMarked;
