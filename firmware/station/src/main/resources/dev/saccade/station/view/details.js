// What a camera says of itself, in words: its settings, its troubles and its detections.

import { announce, byId, element, say, shape } from './dom.js';
import { figure, list, number, text } from './device.js';
import { duration } from './time.js';

const BOX_LIFE_MS = 1500;
const MAX_BOXES = 64;

let boxTimer;

export function showDetails({ telemetry, settings, fault }) {
  showSettings(settings, telemetry);
  showStabiliser(telemetry.stabiliser);
  announce(byId('note'), troubles(telemetry, settings, fault).join(' '));
  byId('details').replaceChildren(...facts(telemetry).filter(([, value]) => value).map(([name, value]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, value))));
}

function showSettings(settings, telemetry) {
  const version = number(settings.version ?? telemetry.settings_version);
  const name = version === 0 ? 'Factory settings' : `Settings version ${version}`;
  const onTrial = settings.status === 'trial';
  if (Number.isNaN(version)) say(byId('settings'), '');
  else say(byId('settings'), onTrial ? `${name}, on trial` : name, onTrial ? 'warn' : '');
}

const wantsSteadying = (stabiliser) => !['', 'off'].includes(text(stabiliser?.mode));

function showStabiliser(stabiliser) {
  say(byId('motion-title'), stabiliser?.state === 'steadying' ? 'Motion left over' : 'Camera motion');
  if (!wantsSteadying(stabiliser)) say(byId('stabiliser'), '');
  else if (stabiliser.state === 'steadying') say(byId('stabiliser'), 'Stabiliser on', 'good');
  else say(byId('stabiliser'), 'Stabiliser waiting', 'warn');
}

function troubles(telemetry, settings, fault) {
  const refused = settings.status === 'rejected' || settings.status === 'rolled_back';
  const { stabiliser } = telemetry;
  const unsteadied = wantsSteadying(stabiliser) && stabiliser.state !== 'steadying' && text(stabiliser.reason);
  return [
    text(fault.stage) && `The ${text(fault.stage)} failed: ${text(fault.reason)}`,
    text(telemetry.note),
    unsteadied && `The picture is not steadied: ${unsteadied}`,
    telemetry.throttled === true && 'The board is throttled',
    refused && `The last update was ${settings.status.replace('_', ' ')}: ${text(settings.reason)}`,
  ].filter(Boolean).map((line) => line[0].toUpperCase() + line.slice(1).replace(/\.?$/, '.'));
}

function facts(telemetry) {
  const withUnit = (value, unit) => figure(value) && figure(value) + unit;
  const drops = telemetry.drops && Object.values(telemetry.drops).map(number).reduce((a, b) => a + b, 0);
  return [
    ['Picture', number(telemetry.width) && number(telemetry.height) && `${telemetry.width} × ${telemetry.height}`],
    ['Preset', text(telemetry.preset)],
    ['Target', withUnit(telemetry.target_kbps, ' kbit/s')],
    ['Mean QP', figure(telemetry.qp, 1)],
    ['Frames dropped', figure(drops)],
    ['CPU', withUnit(telemetry.cpu_percent, '% of a core')],
    ['Memory', withUnit(telemetry.resident_mb, ' MB')],
    ['Running for', duration(number(telemetry.uptime_s))],
  ];
}

function trail(object) {
  const points = list(object?.path).map((point) => [0, 1].map((axis) => number(point?.[axis]) || 0));
  return shape('polyline', { points: points.join(' ') });
}

/** Draws a motion event's boxes, until the next event or for a moment. */
export function showDetection(event) {
  const moving = event.state === 'ON';
  const boxes = moving && number(event.width) > 0 && number(event.height) > 0 ? list(event.boxes) : [];
  if (boxes.length) byId('boxes').setAttribute('viewBox', `0 0 ${event.width} ${event.height}`);
  byId('boxes').replaceChildren(...boxes.slice(0, MAX_BOXES).map((box) => shape('rect',
    Object.fromEntries(['x', 'y', 'width', 'height'].map((side) => [side, Math.max(0, number(box?.[side]) || 0)])))),
  ...(boxes.length ? list(event.objects) : []).slice(0, MAX_BOXES).map(trail));
  byId('moving').hidden = !moving;
  clearTimeout(boxTimer);
  if (moving) boxTimer = setTimeout(() => showDetection({}), BOX_LIFE_MS);
}
