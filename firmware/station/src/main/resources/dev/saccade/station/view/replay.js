// Plays recordings in place of the live picture, each running on into the next.

import { announce, byId, say } from './dom.js';
import { clock, date } from './time.js';

export class Replay {
  #video = byId('replay');
  #changed;
  #camera = '';
  #file = null;

  /** `ended(time)` hears that a file is over, and `changed()` that the time or the mode has moved. */
  constructor(ended, changed) {
    this.#changed = changed;
    this.#video.addEventListener('ended', () => ended(this.#file.start_ms + this.#file.duration_ms));
    this.#video.addEventListener('timeupdate', () => {
      if (!this.#file) return;
      say(byId('replay-time'), `${date(this.time)}, ${clock(this.time)}`);
      changed();
    });
    this.#video.addEventListener('error', () => {
      if (this.#file) announce(byId('replay-time'), 'This recording cannot play. It may have been deleted.');
    });
    byId('to-live').addEventListener('click', () => this.stop());
  }

  /** The time that is shown; null while the picture is live. */
  get time() {
    return this.#file && this.#file.start_ms + this.#video.currentTime * 1000;
  }

  play(camera, file, time) {
    const seconds = Math.max(0, time - file.start_ms) / 1000;
    if (camera !== this.#camera || file.name !== this.#file?.name || file.bytes !== this.#file.bytes) {
      const url = `api/recording?${new URLSearchParams({ camera, file: file.name })}`;
      this.#video.src = `${url}&bytes=${file.bytes}`;
      byId('download').href = `${url}&download`;
    }
    this.#camera = camera;
    this.#file = file;
    this.#video.currentTime = seconds;
    this.#video.play().catch(() => {}); // Its own controls are there for a browser that refuses.
    say(byId('replay-time'), `${date(time)}, ${clock(time)}`);
    this.#showMode();
  }

  stop() {
    if (!this.#file) return;
    this.#file = null;
    this.#video.removeAttribute('src');
    this.#video.load();
    this.#showMode();
  }

  #showMode() {
    byId('camera').classList.toggle('replaying', Boolean(this.#file));
    this.#changed();
  }
}
