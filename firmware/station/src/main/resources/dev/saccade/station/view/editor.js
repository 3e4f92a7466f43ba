// Draws zones, lines and privacy masks on the live picture, and writes them as TOML.
// Nothing is sent from here: an update is signed where the key is.

import { announce, element, say, shape } from './dom.js';

const CORNERS = 'Click each corner, then the first one again. Escape cancels.';
const ENDS = 'Drag across the picture, or click twice.';
const IDLE = 'Choose what to draw, or drag a corner to move it.';

/** `list` is the setting that holds the kind. One with no `help` can be moved but not drawn. */
const KINDS = {
  watch: { label: 'Watch zone', list: 'zones', most: 32, name: 'Zone', help: CORNERS },
  ignore: { label: 'Ignore zone', list: 'zones', most: 32, name: 'Ignored', help: CORNERS },
  line: { label: 'Line', list: 'lines', most: 32, name: 'Line', help: ENDS },
  mask: { label: 'Privacy mask', list: 'masks', most: 64, help: ENDS },
  box: { label: 'Ignored box', list: 'ignore_zones' },
};
const MAX_CORNERS = 64;
const MAX_NAME = 64;
const GRAB_PX = 12;

const round = (number) => Math.round(number * 1e4) / 1e4;
const isPolygon = ({ kind }) => KINDS[kind].list === 'zones';
const isRectangle = ({ kind }) => !KINDS[kind].name;
const inList = (items, list) => items.filter(({ kind }) => KINDS[kind].list === list);

/**
 * Opens the editor over the video in `screen`, with its controls in `panel`.
 * `offer(site)` gives it telemetry's `site`, the shapes in force; `close()` takes it away.
 */
export function openEditor(screen, panel) {
  return new Editor(screen, panel);
}

class Editor {
  #items = [];
  #inForce = null;
  #edited = false;
  #draft = null;
  #held = null;
  #stop = new AbortController();
  #sheet = shape('svg', { class: 'editor-sheet', role: 'img', 'aria-label': 'Zones, lines and masks' });
  #help = element('p', { class: 'editor-help', role: 'status' });
  #rows = element('ul', { class: 'editor-rows' });
  #problem = element('p', { class: 'editor-problem', role: 'alert' });
  #unknown = element('p', { class: 'editor-help' });
  #toml = element('textarea', { readonly: '', rows: 8, wrap: 'off', 'aria-label': 'TOML for an update' });
  #copy = button('Copy', () => this.#copyToml());
  #tools = Object.entries(KINDS).filter(([, { help }]) => help)
    .map(([kind, { label }]) => button(label, () => this.#choose(kind), { 'data-kind': kind }));
  #video;
  #root;

  constructor(screen, panel) {
    this.#video = screen.querySelector('video');
    this.#root = element('div', { class: 'editor' },
      element('div', {}, element('div', { class: 'editor-tools' }, ...this.#tools), this.#help, this.#rows),
      element('div', {}, this.#problem, this.#unknown, this.#toml,
        element('div', { class: 'editor-tools' }, this.#copy),
        element('p', { class: 'editor-help' }, 'An update replaces the one before, so put these keys into your overlay. Then run ',
          element('code', {}, 'saccade ota sign'), ' and ', element('code', {}, 'saccade ota push'), '.')));
    screen.append(this.#sheet);
    panel.append(this.#root);
    const on = (target, type, listener) => target.addEventListener(type, listener, { signal: this.#stop.signal });
    on(this.#sheet, 'pointerdown', (event) => this.#press(event));
    on(this.#sheet, 'pointermove', (event) => this.#move(event));
    for (const type of ['pointerup', 'pointercancel']) on(window, type, (event) => this.#release(event));
    on(this.#sheet, 'dblclick', () => this.#finish());
    on(this.#video, 'resize', () => this.#draw());
    on(window, 'keydown', ({ key }) => key === 'Escape' && this.#choose(null));
    this.#list();
  }

  offer(site) {
    if (!site || JSON.stringify(site) === JSON.stringify(this.#inForce)) return;
    // What was drawn before the camera had told its own shapes is added to them.
    if (!this.#edited) this.#items = itemsOf(site);
    else if (!this.#inForce) this.#items.unshift(...itemsOf(site));
    this.#inForce = site;
    this.#list();
  }

  close() {
    this.#stop.abort();
    this.#sheet.remove();
    this.#root.remove();
  }

  #choose(kind) {
    this.#draft = kind && kind !== this.#draft?.kind ? { kind, points: [] } : null;
    this.#draw();
  }

  #size() {
    return [this.#video.videoWidth || 1600, this.#video.videoHeight || 900];
  }

  #pointOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#sheet.getScreenCTM().inverse());
    return [x, y].map((at, axis) => round(Math.min(Math.max(at / this.#size()[axis], 0), 1)));
  }

  #near(a, b) {
    const [width, height] = this.#size();
    return Math.hypot((a[0] - b[0]) * width, (a[1] - b[1]) * height) * this.#sheet.getScreenCTM().a < GRAB_PX;
  }

  #press(event) {
    if (event.button) return;
    const point = this.#pointOf(event);
    const points = this.#draft?.points;
    if (!points) {
      this.#held = this.#items.flatMap((item) => item.points).findLast((corner) => this.#near(corner, point));
    } else if (points.length >= 3 && (this.#near(points[0], point) || points.length === MAX_CORNERS)) {
      this.#finish();
    } else if (!points.length || (isPolygon(this.#draft) && !this.#near(points.at(-1), point))) {
      points.push(point);
      this.#draw();
    }
  }

  #move(event) {
    if (this.#held) {
      this.#held.splice(0, 2, ...this.#pointOf(event));
      this.#edited = true;
    }
    if (this.#held || this.#draft?.points.length) this.#draw(this.#pointOf(event));
  }

  #release(event) {
    this.#held = null;
    const [start] = this.#draft?.points ?? [];
    if (!start || isPolygon(this.#draft) || event.type === 'pointercancel') return;
    const end = this.#pointOf(event);
    if (!this.#near(start, end)) {
      this.#draft.points.push(end);
      this.#finish();
    }
  }

  #finish() {
    const item = this.#draft;
    if (!item || item.points.length < (isPolygon(item) ? 3 : 2)) return;
    const stem = KINDS[item.kind].name;
    let number = 1;
    while (this.#items.some(({ name }) => name === `${stem} ${number}`)) number++;
    this.#draft = null;
    this.#change(() => this.#items.push({ ...item, name: stem && `${stem} ${number}` }));
  }

  #change(action) {
    action();
    this.#edited = true;
    this.#list();
  }

  #list() {
    this.#rows.replaceChildren(...this.#items.map((item) => {
      const row = element('li', { 'data-kind': item.kind }, element('span', {}, KINDS[item.kind].label));
      if (!isRectangle(item)) {
        const name = element('input', { maxlength: MAX_NAME, 'aria-label': 'Name', value: item.name });
        name.addEventListener('input', () => {
          item.name = name.value.trim();
          this.#edited = true;
          this.#draw();
        });
        row.append(name);
      }
      if (item.kind === 'line') row.append(button('Turn', () => this.#change(() => item.points.reverse())));
      row.append(button('Remove', () => this.#change(() => this.#items.splice(this.#items.indexOf(item), 1))));
      return row;
    }));
    this.#draw();
  }

  #draw(pointer) {
    const size = this.#size();
    const drafts = this.#draft?.points.length
      ? [{ ...this.#draft, points: [...this.#draft.points, pointer ?? this.#draft.points.at(-1)] }] : [];
    this.#sheet.setAttribute('viewBox', `0 0 ${size.join(' ')}`);
    this.#sheet.classList.toggle('drawing', Boolean(this.#draft));
    this.#sheet.replaceChildren(...[...this.#items, ...drafts].map((item) => figureOf(item, size)));
    for (const tool of this.#tools) {
      const { list, most } = KINDS[tool.dataset.kind];
      tool.setAttribute('aria-pressed', tool.dataset.kind === this.#draft?.kind);
      tool.disabled = inList(this.#items, list).length >= most;
    }
    const problem = this.#items.map((item) => problemOf(item, this.#items)).find(Boolean) ?? '';
    say(this.#help, this.#draft ? KINDS[this.#draft.kind].help : IDLE);
    announce(this.#problem, problem);
    announce(this.#unknown, this.#inForce ? '' : 'The camera has not yet told its own shapes. A list below replaces the one in force.');
    this.#toml.value = problem ? '' : tomlOf(this.#items, itemsOf(this.#inForce));
    this.#copy.disabled = !this.#toml.value;
    say(this.#copy, 'Copy');
  }

  /** The clipboard's own API is missing on a page that is served over plain HTTP. */
  #copyToml() {
    this.#toml.select();
    say(this.#copy, document.execCommand('copy') ? 'Copied' : 'Selected: copy it by hand');
  }
}

function button(label, action, attributes = {}) {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', action);
  return node;
}

/** The shapes of a camera's `site`, less any that are not well formed. */
function itemsOf(site) {
  const each = (list, read) => (Array.isArray(site?.[list]) ? site[list].filter(Boolean).map(read) : []);
  const corners = (box) => [[box[0], box[1]], [box[0] + box[2], box[1] + box[3]]];
  const isPoint = (point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
  return [
    ...each('zones', ({ name, points, ignore }) => ({ kind: ignore ? 'ignore' : 'watch', name: String(name), points })),
    ...each('lines', ({ name, from, to }) => ({ kind: 'line', name: String(name), points: [from, to] })),
    ...each('masks', (box) => ({ kind: 'mask', points: corners(box) })),
    ...each('ignore_zones', (box) => ({ kind: 'box', points: corners(box) })),
  ].filter(({ points }) => Array.isArray(points) && points.length >= 2 && points.every(isPoint))
    .map((item) => ({ ...item, points: item.points.map((point) => point.map((at) => round(Math.min(at, 1)))) }));
}

function figureOf(item, [width, height]) {
  const corners = item.points.map(([x, y]) => [x * width, y * height]);
  const [[ax, ay], [bx, by]] = corners;
  const outline = isRectangle(item) ? [[ax, ay], [bx, ay], [bx, by], [ax, by]] : corners;
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const unit = Math.max(width / 16, height / 9) / 3;
  const label = (text, dx = 0, dy = 0) => shape('text', { x: x + dx, y: y + dy, 'font-size': unit }, text);
  const figure = shape('g', { 'data-kind': item.kind },
    shape('polygon', { points: outline.join(' ') }),
    shape('path', { d: corners.map((corner) => `M${corner}h0`).join('') }),
    label(item.name ?? ''));
  if (item.kind === 'line' && item.name !== undefined) {
    const reach = 3.5 * unit / (Math.hypot(bx - ax, by - ay) || 1);
    const [dx, dy] = [(ay - by) * reach, (bx - ax) * reach];
    figure.append(label('right', dx, dy), label('left', -dx, -dy));
  }
  return figure;
}

/** What the camera would refuse in a shape, if anything. */
function problemOf(item, items) {
  const { label, list } = KINDS[item.kind];
  const [[ax, ay], [bx, by]] = item.points;
  if (isRectangle(item)) return ax === bx || ay === by ? `${label}: it covers nothing. Move a corner.` : '';
  if (!item.name || /\p{Cc}/u.test(item.name)) return `${label}: give it a name, on one line.`;
  if (inList(items, list).some((other) => other !== item && other.name.toLowerCase() === item.name.toLowerCase())) {
    return `Two ${list} are named "${item.name}". Rename one.`;
  }
  const flat = isPolygon(item)
    ? item.points.every(([px, py]) => item.points.every(([qx, qy]) => Math.abs((px - ax) * (qy - ay) - (py - ay) * (qx - ax)) < 1e-9))
    : ax === bx && ay === by;
  return flat ? `"${item.name}" covers nothing. Move a corner.` : '';
}

/** An empty list is written only to clear one that is in force, so no mask goes by mistake. */
function tomlOf(items, inForce) {
  const table = (name, ...lists) => {
    const keys = lists.filter((list) => inList([...items, ...inForce], list).length)
      .map((list) => `${list} = [\n${inList(items, list).map((item) => `  ${valueOf(item)},\n`).join('')}]\n`);
    return keys.length ? [`[${name}]\n${keys.join('')}`] : [];
  };
  return [...table('detection', 'zones', 'lines', 'ignore_zones'), ...table('picture', 'masks')].join('\n');
}

function valueOf(item) {
  const array = (values) => `[${values.join(', ')}]`;
  const [a, b] = item.points;
  if (isRectangle(item)) {
    return array([Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1])].map(round));
  }
  const place = isPolygon(item) ? `points = ${array(item.points.map(array))}` : `from = ${array(a)}, to = ${array(b)}`;
  return `{ name = ${JSON.stringify(item.name)}, ${place}${item.kind === 'ignore' ? ', ignore = true' : ''} }`;
}
