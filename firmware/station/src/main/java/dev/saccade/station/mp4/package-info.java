/**
 * H.264 in fragmented MP4 (ISO/IEC 14496-12 and -15), for files and for browsers. It uses nothing
 * else, and is public only for the station's other packages.
 */
@NullMarked
package dev.saccade.station.mp4;

import org.jspecify.annotations.NullMarked;
