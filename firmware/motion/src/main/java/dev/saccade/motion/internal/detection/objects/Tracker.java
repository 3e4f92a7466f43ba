package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Rect;
import dev.saccade.motion.internal.detection.scene.Scene;
import dev.saccade.motion.internal.detection.scene.Warp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Matches each look's blobs to the tracks of the look before. */
public final class Tracker {
  private static final int MAX_TRACKS = 96;

  /** Pieces of one object lie at most this far apart. */
  private static final double GAP_PX = 8;

  private static final double MIN_LIKENESS = 0.03;

  /** The sort is stable, so older objects choose their blobs first, and mere blobs last. */
  private static final Comparator<Track> OBJECTS_FIRST =
      (a, b) -> Boolean.compare(b.isObject(), a.isObject());

  private final Scene scene;
  private final Patches patches;
  private final Blobs blobs;
  private final List<Track> tracks = new ArrayList<>();
  private final @Nullable Blob[] matches = new Blob[MAX_TRACKS];

  public Tracker(Scene scene) {
    this.scene = scene;
    patches = new Patches(scene);
    blobs = new Blobs(scene, patches);
  }

  /** All tracks, in a list that is reused. */
  public List<Track> tracks() {
    return tracks;
  }

  /** True if something large has just turned up. */
  public boolean isStartled() {
    for (int i = 0; i < tracks.size(); i++) {
      if (tracks.get(i).isSudden()) {
        return true;
      }
    }
    return false;
  }

  public void clear() {
    tracks.clear();
    patches.clear();
  }

  /** After the background was replaced: objects may be found again, and all else starts anew. */
  public void interrupt() {
    tracks.removeIf(track -> !track.isObject());
    patches.clear();
  }

  /**
   * Takes the scene's newest look.
   *
   * @param minPixels the smallest object
   * @param caution multiplies the distances that prove motion
   */
  public void look(double time, double elapsed, double minPixels, double caution) {
    patches.follow(time, elapsed, caution);
    blobs.find();
    scene.unshield();
    Arrays.fill(matches, null);
    for (int i = 0; i < tracks.size(); i++) {
      matches[i] = claim(tracks.get(i), time);
    }
    for (int i = 0; i < blobs.count(); i++) {
      adopt(blobs.get(i), time);
    }
    int alive = 0;
    for (int i = 0; i < tracks.size(); i++) {
      Track track = tracks.get(i);
      Blob blob = matches[i];
      if (blob != null) {
        track.update(blob, time, minPixels, caution);
        if (track.shows(time)) {
          scene.shield(track.bounds());
        }
        if (track.shows(time) || track.isRunning(time)) {
          scene.expect(track.bounds());
        }
      }
      if (!track.isOver(time)) {
        tracks.set(alive++, track);
      }
    }
    tracks.subList(alive, tracks.size()).clear();
    tracks.sort(OBJECTS_FIRST);

    patches.sow(time, elapsed);
  }

  private @Nullable Blob claim(Track track, double time) {
    track.predict(time);
    Blob best = null;
    double bestLikeness = MIN_LIKENESS;
    for (int i = 0; i < blobs.count(); i++) {
      Blob blob = blobs.get(i);
      Track owner = blob.owner;
      double likeness = track.likeness(blob) / (owner == null ? 1 : 2);
      if (likeness > bestLikeness
          && (owner == null || (track.mayShare(time) && !owner.keepsPaceWith(track)))) {
        best = blob;
        bestLikeness = likeness;
      }
    }
    if (best != null && best.owner != null) {
      best.owner.shares = true;
      track.shares = true;
    } else if (best != null) {
      best.owner = track;
    }
    return best;
  }

  /** Joins a blob to the object that it is a piece of, or else gives it a track if it has none. */
  private void adopt(Blob blob, double time) {
    if (blob.owner != null && blob.owner.isObject()) {
      return;
    }
    for (int i = 0; i < tracks.size() && tracks.get(i).isObject(); i++) {
      Blob main = matches[i];
      if (main != null
          && blob.stirs()
          && tracks.get(i).covers(blob)
          && main.bounds.overlap(blob.bounds, GAP_PX) > 0) {
        main.include(blob);
        if (blob.owner != null) {
          matches[tracks.indexOf(blob.owner)] = null;
        }
        return;
      }
    }
    if (blob.owner == null && tracks.size() < MAX_TRACKS) {
      matches[tracks.size()] = blob;
      tracks.add(new Track(blob, time));
    }
  }

  /** Moves everything with the background, which is about to follow the camera. */
  public void move(Warp warp) {
    patches.move(warp);
    for (Track track : tracks) {
      Rect bounds = track.bounds();
      track.move(
          warp.offsetX(bounds.centreX(), bounds.centreY()),
          warp.offsetY(bounds.centreX(), bounds.centreY()));
    }
  }
}
