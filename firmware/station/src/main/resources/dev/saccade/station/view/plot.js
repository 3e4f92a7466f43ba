// Line plots in SVG. A point is [x, y], x from 0 to 1; a y that is not a number breaks the line.

import { element, shape } from './dom.js';

const SIDE = 1000;
const ROUND_STEPS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];

export class Plot {
  #scale = element('span', { class: 'scale' });
  #paths = new Map();

  /** `lines` names each path's class, from back to front. The one named `area` is filled. */
  constructor(figure, lines) {
    const grid = [0, SIDE / 2, SIDE].map((y) => `M0 ${y}H${SIDE}`).join('');
    for (const name of lines) this.#paths.set(name, shape('path', { class: name }));
    figure.append(
      this.#scale,
      shape('svg', { viewBox: `0 -10 ${SIDE} ${SIDE + 20}`, preserveAspectRatio: 'none', 'aria-hidden': true },
        shape('path', { class: 'grid', d: grid }), ...this.#paths.values()));
  }

  /** Draws the named series between two values, under a caption that gives the scale. */
  draw(series, low, high, caption) {
    this.#scale.textContent = caption;
    const place = ([x, y]) => [x * SIDE, (high - y) / (high - low) * SIDE].map(Math.round);
    for (const [name, path] of this.#paths) {
      const outline = name === 'area' ? filled : open;
      path.setAttribute('d', stretches(series[name]).map((run) => outline(run.map(place))).join(''));
    }
  }
}

/** The next round number above all the values, and not under `least`. */
export function ceiling(values, least) {
  const most = Math.max(least, ...values.filter(Number.isFinite).map((value) => Math.abs(value) * 1.05));
  const unit = 10 ** Math.floor(Math.log10(most));
  return unit * (ROUND_STEPS.find((step) => step * unit >= most) ?? 10);
}

function stretches(points) {
  const runs = [[]];
  for (const point of points) {
    if (Number.isFinite(point[1])) runs.at(-1).push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
}

const open = (run) => `M${run.join('L')}`;
const filled = (run) => `${open(run)}V${SIDE}H${run[0][0]}Z`;
