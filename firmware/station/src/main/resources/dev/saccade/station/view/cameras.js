// The list of cameras, and the words for their states.

import { byId, element, say } from './dom.js';

const FILTER_FROM = 9;

/** For each state: its name, its tone, and what to say in place of the video. */
export const STATES = {
  online: { name: 'Online', tone: 'good' },
  silent: {
    name: 'Not reporting',
    tone: 'warn',
    cover: ['The camera is not reporting', 'It was online, but nothing has come from it for a while.'],
  },
  offline: {
    name: 'Offline',
    tone: 'bad',
    cover: ['The camera is offline', 'It lost its link or its power. Video resumes when it returns.'],
  },
  stopped: {
    name: 'Stopped',
    tone: '',
    cover: ['The camera is stopped', 'It was shut down. Video resumes when it starts again.'],
  },
  absent: {
    name: 'Not connected',
    tone: '',
    cover: ['The camera is not connected', 'The broker does not know it. Video starts when it connects.'],
  },
  unknown: {
    name: 'Unknown',
    tone: '',
    cover: ['No such camera', 'The broker has no camera of this name. It appears here when it connects.'],
  },
};

let drawn = '';

export const isReachable = (state) => state === 'online' || state === 'silent';

/** A camera's state in a few words. For one that is there, what is wrong with it comes first. */
export function condition({ state, fault, notice }) {
  if (fault && isReachable(state)) return { name: fault, tone: 'bad' };
  return notice && state === 'online' ? { name: notice, tone: 'warn' } : STATES[state];
}

/** The cameras that the search field lets through. */
export function found(cameras) {
  const wanted = cameras.length < FILTER_FROM ? '' : byId('filter').value.trim().toLowerCase();
  return cameras.filter(({ id }) => id.toLowerCase().includes(wanted));
}

export function showCameras(cameras, selected, limited) {
  byId('filter').hidden = cameras.length < FILTER_FROM;
  byId('to-wall').setAttribute('aria-current', selected ? 'false' : 'page');
  const shown = found(cameras);
  say(byId('count'), limited ? `first ${cameras.length}` : String(cameras.length));

  // Rebuilding an unchanged list would swallow a click.
  const drawing = JSON.stringify([shown, selected]);
  if (drawing === drawn) return;
  drawn = drawing;
  const focused = document.activeElement?.hash;
  byId('cameras').replaceChildren(...shown.map((camera) => entry(camera, camera.id === selected)));
  [...byId('cameras').querySelectorAll('a')].find((link) => link.hash === focused)?.focus();
}

function entry(camera, current) {
  const { id } = camera;
  const { name, tone } = condition(camera);
  const link = element('a', { href: `#${id}`, title: id },
    element('b', {}, id),
    element('span', { class: 'state', 'data-tone': tone, title: name }, name));
  if (current) link.setAttribute('aria-current', 'page');
  return element('li', {}, link);
}
