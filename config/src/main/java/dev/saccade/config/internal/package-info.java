/** What the settings share with the project's other modules, and promise to nobody else. */
@NullMarked
package dev.saccade.config.internal;

import org.jspecify.annotations.NullMarked;
