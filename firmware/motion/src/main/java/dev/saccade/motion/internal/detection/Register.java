package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings;
import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.Findings.Sighting;
import dev.saccade.motion.internal.detection.objects.Track;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives ids to the objects that have moved for long enough, and hands them to the alarm. */
final class Register {
  /** An object that pauses keeps its box for this long, unless the alarm's hold is shorter. */
  private static final double PAUSE_SECONDS = 1;

  /** Lets a look that is a little early count, or it would cost a whole look. */
  private static final double GRACE_SECONDS = 0.005;

  private static final double MS_PER_SECOND = 1e3;
  private static final double NANOS_PER_SECOND = 1e9;

  private final int width;
  private final int height;
  private final Alarm alarm;
  private final Map<Track, Visitor> visitors = new HashMap<>();
  private long nextId = 1;

  Register(int width, int height, Alarm alarm) {
    this.width = width;
    this.height = height;
    this.alarm = alarm;
  }

  /** Takes the look that the lookout has just had, at a time on its clock and on the frames'. */
  void take(Lookout lookout, Rules rules, double now, long timestamp) {
    DetectionSettings settings = rules.settings();
    List<Track> tracks = lookout.tracks();
    if (!visitors.isEmpty()) {
      visitors.keySet().removeIf(track -> !tracks.contains(track));
    }
    double pause = Math.min(PAUSE_SECONDS, settings.offAfterMs() / MS_PER_SECOND);
    for (int i = 0; i < tracks.size(); i++) {
      Track track = tracks.get(i);
      if (track.shows(now) && now - track.stirred() <= pause) {
        Visitor visitor = visitors.get(track);
        if (visitor == null && hasLasted(track, settings)) {
          visitor = new Visitor(nextId++, lookout.originOf(track), width, height);
          visitors.put(track, visitor);
        }
        if (visitor != null) {
          Box box = lookout.boxOf(track);
          long ageMs = Math.round((now - track.since()) * MS_PER_SECOND);
          Sighting sighting = visitor.sight(box, ageMs, rules.site().zonesOf(box));
          visitor.cross(settings.lines(), sighting, alarm.crossings());
          if (rules.site().names().isEmpty() || !sighting.zones().isEmpty()) {
            alarm.add(sighting, timestamp - (long) ((now - track.stirred()) * NANOS_PER_SECOND));
          }
        }
      }
    }
    alarm.endLook();
  }

  /** The delay guards the start of an alarm, so a second object is spared part of it. */
  private boolean hasLasted(Track track, DetectionSettings settings) {
    double delay = settings.onAfterMs() / MS_PER_SECOND / (alarm.moving() ? 2 : 1);
    return track.progressed() - track.since() >= delay - GRACE_SECONDS;
  }
}
