/**
 * Typed settings, and the text and file handling that every module shares. Start at {@link
 * dev.saccade.config.Settings}. Uses no other module.
 */
@NullMarked
package dev.saccade.config;

import org.jspecify.annotations.NullMarked;
