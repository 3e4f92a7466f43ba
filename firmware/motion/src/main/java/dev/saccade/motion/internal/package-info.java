/** The motion model as the firmware uses it. Each of its jobs has a package below this one. */
@NullMarked
package dev.saccade.motion.internal;

import org.jspecify.annotations.NullMarked;
