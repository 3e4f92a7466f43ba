// A day of one camera's recordings and events, from which a click plays.

import { byId, element, say, shape } from './dom.js';
import { showEvents, toneOf } from './events.js';
import { Replay } from './replay.js';
import { HOUR, MINUTE, clock, date, dayAround, shortClock } from './time.js';

const REFRESH_MS = 5000;
const LEAD_IN_MS = 2000;
const NEAR_END_MS = 300;
const WIDTH = 1000;
const LABEL_PX = 80;
const STEPS = [5000, 15000, 30000, ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360].map((count) => count * MINUTE)];
const NOTHING = { files: [], events: [] };

const endOf = (file) => file.start_ms + file.duration_ms;

export class Timeline {
  #replay;
  #camera = null;
  #day = [0, 0];
  #followsToday = true;
  #span = NOTHING;
  #problem = '';
  #request = 0;
  #loadedAt = -Infinity;
  #zoom = Infinity;
  #shown = [0, 1];
  #dragging = false;

  constructor(changed) {
    this.#replay = new Replay((time) => this.#runOn(time), () => {
      this.#drawHead();
      changed();
    });
    byId('earlier').addEventListener('click', () => this.#goTo(this.#span.earlier_ms));
    byId('later').addEventListener('click', () => this.#goTo(this.#span.later_ms ?? Date.now()));
    for (const button of byId('zoom').children) {
      button.addEventListener('click', () => {
        this.#zoom = Number(button.value) * MINUTE || Infinity;
        for (const each of byId('zoom').children) each.setAttribute('aria-pressed', each === button);
        this.#draw();
      });
    }
    const scrubbed = () => this.#shown[0] + byId('scrub').value / WIDTH * (this.#shown[1] - this.#shown[0]);
    byId('scrub').addEventListener('input', () => {
      this.#dragging = true;
      this.#drawHead(scrubbed());
    });
    byId('scrub').addEventListener('change', () => {
      this.#dragging = false;
      this.#play(scrubbed());
    });
    addEventListener('resize', () => this.#draw());
  }

  get replaying() {
    return this.#replay.time !== null;
  }

  /** Follows a camera, or with null none. Call it now and then, to keep today up to date. */
  follow(camera) {
    if (camera !== this.#camera) {
      this.#camera = camera;
      this.#span = NOTHING;
      this.#request++;
      this.#replay.stop();
      if (camera) this.#openLatest();
    } else if (camera && this.#followsToday && !document.hidden && performance.now() - this.#loadedAt > REFRESH_MS) {
      this.#goTo(Date.now());
    }
  }

  async #openLatest() {
    if (await this.#goTo(Date.now()) && !this.#span.files.length) {
      await this.#goTo(this.#span.earlier_ms ?? this.#span.later_ms);
    }
  }

  /** Loads the day of a time. False if there is none, or another request has overtaken this one. */
  async #goTo(time) {
    if (time === undefined) return false;
    const request = ++this.#request;
    const day = dayAround(time);
    this.#loadedAt = performance.now();
    this.#followsToday = day[0] === dayAround(Date.now())[0];
    let span = day[0] === this.#day[0] ? this.#span : NOTHING;
    let problem = '';
    try {
      const response = await fetch(`api/timeline?camera=${this.#camera}&from=${day[0]}&to=${day[1]}`);
      if (response.ok) span = await response.json();
      else problem = await response.text();
    } catch {
      problem = 'The station does not answer.';
    }
    if (request !== this.#request) return false;
    [this.#day, this.#span, this.#problem] = [day, span, problem];
    this.#draw();
    return true;
  }

  /** Plays from a time, or from the next recording after it. False if there is none. */
  #play(time) {
    const file = this.#span.files.find((each) => endOf(each) - NEAR_END_MS > time);
    if (file) this.#replay.play(this.#camera, file, Math.max(time, file.start_ms));
    else this.#drawHead();
    return Boolean(file);
  }

  async #runOn(time) {
    if (this.#play(time)) return;
    // A file that is still open has grown meanwhile, or the next day goes on.
    if (await this.#goTo(this.#span.later_ms ?? this.#day[0]) && this.replaying) this.#play(time);
  }

  #draw() {
    if (!this.#camera) return;
    const { files, events, earlier_ms: earlier, later_ms: later } = this.#span;
    say(byId('day'), this.#followsToday ? 'Today' : date(this.#day[0]));
    byId('earlier').disabled = earlier === undefined;
    byId('later').disabled = later === undefined && (this.#followsToday || this.#day[0] > Date.now());
    say(byId('no-files'), this.#problem || (files.length ? '' : 'Nothing was recorded on this day.'));
    byId('scrub').disabled = !files.length;
    if (!this.#dragging) this.#shown = this.#window();
    const bar = (name, from, length, least) => shape('rect', {
      class: name, x: this.#place(from), width: Math.max(least, this.#place(from + length) - this.#place(from)),
    });
    byId('bars').replaceChildren(
      ...files.map((file) => bar('video', file.start_ms, file.duration_ms + NEAR_END_MS, 1)),
      ...events.map((event) => bar(toneOf(event), event.time_ms, event.duration_ms, 3)));
    this.#drawTicks();
    this.#drawHead();
    const fileOf = ({ time_ms: time }) => files.find((file) => file.start_ms <= time + LEAD_IN_MS && time < endOf(file));
    showEvents(events, 'Nothing happened on this day.', (event) => Boolean(fileOf(event)), (event) => {
      this.#play(event.time_ms - LEAD_IN_MS);
      byId('screen').scrollIntoView({ block: 'nearest', behavior: 'smooth' });
    });
  }

  /** All that was recorded on the day, or so much of it around what is playing. */
  #window() {
    const { files } = this.#span;
    if (!files.length) return this.#day;
    const from = Math.max(this.#day[0], files[0].start_ms);
    const to = Math.max(from + MINUTE, Math.min(this.#day[1], Math.max(...files.map(endOf))));
    const length = Math.min(this.#zoom, to - from);
    const start = Math.max(from, Math.min(to - length, (this.#replay.time ?? to) - length / 2));
    return [start, start + length];
  }

  #place(time) {
    return (time - this.#shown[0]) / (this.#shown[1] - this.#shown[0]) * WIDTH;
  }

  #drawTicks() {
    const [from, to] = this.#shown;
    const most = byId('ticks').clientWidth / LABEL_PX;
    const step = STEPS.find((each) => (to - from) / each <= most) ?? 12 * HOUR;
    const last = to - (to - from) / most * 0.7; // A label after this would be cut off.
    const labels = [];
    for (let time = this.#day[0] + Math.ceil((from - this.#day[0]) / step) * step; time < last; time += step) {
      const label = element('span', {}, (step < MINUTE ? clock : shortClock)(time));
      label.style.left = `${this.#place(time) / WIDTH * 100}%`;
      labels.push(label);
    }
    byId('ticks').replaceChildren(...labels);
  }

  #drawHead(dragged) {
    if (this.#dragging && dragged === undefined) return;
    const time = dragged ?? this.#replay.time;
    const place = time === null ? -1 : this.#place(time);
    byId('head').hidden = place < 0 || place > WIDTH;
    byId('head').style.left = `${place / WIDTH * 100}%`;
    if (!this.#dragging) byId('scrub').value = time === null ? WIDTH : place;
    byId('scrub').setAttribute('aria-valuetext', time === null ? 'Live' : clock(time));
  }
}
