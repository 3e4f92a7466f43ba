/** Chooses the camera and gyro that the settings name. The one package that knows them all. */
@NullMarked
package dev.saccade.hal.source;

import org.jspecify.annotations.NullMarked;
