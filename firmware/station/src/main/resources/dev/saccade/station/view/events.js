// The list of a camera's events, the latest first, and the badge for one that has just happened.

import { announce, byId, element, say } from './dom.js';
import { clock, duration } from './time.js';

const MAX_ROWS = 200;
const BADGE_MS = 5000;

let drawn = '';
let badgeTimer;

export const toneOf = ({ type }) => ({ motion: 'warn', tamper: 'bad', fault: 'bad' })[type] ?? 'info';

/** `play(event)` plays the video of each event for which `recorded(event)` is true. */
export function showEvents(events, emptyWords, recorded = () => false, play = null) {
  const rows = events.slice(-MAX_ROWS).reverse().map((event) => ({ ...event, playable: recorded(event) }));
  // Rebuilding an unchanged list would swallow a click.
  const drawing = JSON.stringify([rows, emptyWords]);
  if (drawing === drawn) return;
  drawn = drawing;
  say(byId('event-count'), events.length > MAX_ROWS ? `last ${MAX_ROWS} of ${events.length}` : String(events.length || ''));
  announce(byId('no-events'), rows.length ? '' : emptyWords);
  byId('event-list').replaceChildren(...rows.map((event) => {
    const button = element('button', { type: 'button', title: event.text, 'data-type': event.type },
      element('time', {}, clock(event.time_ms)),
      element('span', { class: 'state', 'data-tone': toneOf(event) }, event.text),
      element('small', {}, event.duration_ms >= 1000 ? duration(event.duration_ms / 1000) : ''));
    button.disabled = !event.playable;
    button.addEventListener('click', () => play(event));
    return element('li', {}, button);
  }));
}

/** Shows an event on the live picture for a moment; with null, takes it off. */
export function flash(event) {
  announce(byId('happening'), event?.text ?? '');
  byId('happening').dataset.tone = event ? toneOf(event) : '';
  clearTimeout(badgeTimer);
  if (event) badgeTimer = setTimeout(() => flash(null), BADGE_MS);
}
