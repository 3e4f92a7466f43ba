/**
 * Each camera's live video over RTSP (RFC 2326) and RTP (RFC 3550, RFC 6184), on one Netty thread.
 * It gets its units from a {@link dev.saccade.station.internal.rtsp.VideoSource}.
 */
@NullMarked
package dev.saccade.station.internal.rtsp;

import org.jspecify.annotations.NullMarked;
