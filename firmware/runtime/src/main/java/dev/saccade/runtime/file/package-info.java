/**
 * The firmware's parts put to work on files: encoding one, and recording one. One thread, no
 * queues, and nothing dropped.
 */
@NullMarked
package dev.saccade.runtime.file;

import org.jspecify.annotations.NullMarked;
