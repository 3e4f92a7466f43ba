// The four figures over time, and the gyro's hint against the motion that the encoder measured.

import { byId, element, say } from './dom.js';
import { figure, list, number, text } from './device.js';
import { Plot, ceiling } from './plot.js';

const SHORTEST_SPAN_S = 20;
const MAX_READINGS = 120;
const TRACK_POINTS = 80;

const TILES = [
  { id: 'bitrate', key: 'bitrate_kbps', unit: 'kbit/s', digits: 0, least: 10 },
  { id: 'fps', key: 'fps', unit: 'fps', digits: 1, least: 5 },
  { id: 'encode', key: 'encode_ms', unit: 'ms', digits: 1, least: 2 },
  { id: 'temperature', key: 'temperature_c', unit: '°C', digits: 1, least: 80, absent: 'no sensor' },
];

const TRUST = new Map([
  ['trusted', ['Trusted', 'good']],
  ['candidate', ['On trial', 'warn']],
  ['none', ['Not trusted', 'warn']],
]);

export class History {
  #readings = [];
  #plots = TILES.map((tile) => new Plot(byId(tile.id).querySelector('figure'), ['area', 'line']));

  clear() {
    this.#readings = [];
  }

  add(reading) {
    const at = performance.now() - reading.age_ms;
    if (reading.after_gap) this.#readings.push({ at });
    this.#readings.push({ ...reading, at });
    this.#readings.splice(0, this.#readings.length - MAX_READINGS);
  }

  /** While the camera is live the plots end at its last reading; otherwise they slide on. */
  draw(live) {
    const latest = this.#readings.at(-1);
    const end = live && latest ? latest.at : performance.now();
    const known = (end - (this.#readings[0]?.at ?? end)) / 1000;
    const span = Math.max(SHORTEST_SPAN_S, known);
    const period = span < 100 ? `${figure(span)} s` : `${figure(span / 60)} min`;
    TILES.forEach((tile, index) => {
      const line = this.#readings.map((reading) => [1 - (end - reading.at) / 1000 / span, number(reading[tile.key])]);
      const values = line.map(([, value]) => value).filter(Number.isFinite);
      // A lone spike, as at start-up, may leave the plot rather than flatten it for minutes.
      const usual = [...values].sort((a, b) => a - b)[Math.floor(values.length * 0.9)];
      const high = ceiling([usual, ...values.slice(-3)], tile.least);
      this.#plots[index].draw({ area: line, line }, 0, high, values.length ? `0 to ${figure(high)}` : '');
      say(byId(tile.id).querySelector('figcaption'), values.length ? `Last ${period}` : '');
      const value = live ? figure(latest?.[tile.key], tile.digits) : '';
      const unit = value ? tile.unit : (live && latest && tile.absent) || '';
      byId(tile.id).querySelector('.value').replaceChildren(value || '–', element('small', {}, unit));
    });
  }
}

export class GyroChart {
  #track = [];
  #plots = ['across', 'down'].map((id) => new Plot(byId(id), ['measured', 'hint']));

  clear() {
    this.#track = [];
    this.#draw();
    for (const id of ['trust', 'agreement', 'calibration']) say(byId(id), '');
  }

  add({ gyro, global_vector: vector }) {
    const frames = list(gyro?.track).slice(-TRACK_POINTS).map((row) => list(row).map(number));
    if (gyro?.state !== 'ok') frames.push([NaN, NaN, number(vector?.x), number(vector?.y)]);
    this.#track = [...this.#track, ...frames].slice(-TRACK_POINTS);
    this.#draw();
    if (gyro?.state === 'ok') {
      say(byId('trust'), ...TRUST.get(gyro.trust) ?? ['']);
      const noHintYet = gyro.trust === 'none' && !gyro.error_px;
      const error = noHintYet ? '' : figure(gyro.error_px, 1);
      const calibration = text(gyro.calibration).replaceAll('_', ' ');
      say(byId('agreement'), error && `They differ by ${error} px`);
      say(byId('calibration'), calibration && `Calibration: ${calibration}`);
    } else {
      say(byId('trust'), ...(gyro?.state === 'failed' ? ['Gyro failed', 'bad'] : ['No gyro']));
      say(byId('agreement'), 'Motion is found from the picture alone');
      say(byId('calibration'), '');
    }
  }

  #draw() {
    const high = ceiling(this.#track.flat(), 2);
    const last = Math.max(this.#track.length, TRACK_POINTS / 4) - 1;
    const column = (index) => this.#track.map((row, frame) => [frame / last, row[index]]);
    this.#plots.forEach((plot, axis) =>
      plot.draw({ hint: column(axis), measured: column(axis + 2) }, -high, high, `±${figure(high)} px a frame`));
  }
}
