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
  unknown: {
    name: 'Unknown',
    tone: '',
    cover: ['No such camera', 'The broker has no camera of this name. It appears here when it connects.'],
  },
};

let drawn = '';

export function showCameras(cameras, selected, limited) {
  const filter = byId('filter');
  filter.hidden = cameras.length < FILTER_FROM;
  const wanted = filter.hidden ? '' : filter.value.trim().toLowerCase();
  say(byId('count'), limited ? `first ${cameras.length}` : String(cameras.length));

  // Rebuilding an unchanged list would swallow a click.
  const drawing = JSON.stringify([cameras, selected, wanted]);
  if (drawing === drawn) return;
  drawn = drawing;
  const focused = document.activeElement?.hash;
  const shown = cameras.filter(({ id }) => id.toLowerCase().includes(wanted));
  byId('cameras').replaceChildren(...shown.map((camera) => entry(camera, camera.id === selected)));
  [...byId('cameras').querySelectorAll('a')].find((link) => link.hash === focused)?.focus();
}

function entry({ id, state }, current) {
  const link = element('a', { href: `#${id}`, title: id },
    element('b', {}, id),
    element('span', { class: 'state', 'data-tone': STATES[state].tone }, STATES[state].name));
  if (current) link.setAttribute('aria-current', 'page');
  return element('li', {}, link);
}
