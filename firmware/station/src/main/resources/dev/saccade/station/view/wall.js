// Every camera at a glance. A tile shows snapshots until it is asked for video, which costs the link.

import { condition, isReachable } from './cameras.js';
import { byId, element, say } from './dom.js';
import { Player } from './player.js';

const REFRESH_MS = 15000;
const MAX_LIVE = 16;

class Tile {
  #id;
  #video = element('video', { playsinline: '', disableremoteplayback: '' });
  #player = new Player(this.#video, () => this.#dress());
  #picture = element('img', { alt: '', hidden: '' });
  #blank = element('span', { class: 'blank' });
  #state = element('span', { class: 'state' });
  #button = element('button', { class: 'badge', type: 'button', title: 'Live video in place of snapshots' });
  #askedAt = -Infinity;
  #loading = false;
  #playing = false;

  node;
  wantsVideo = false;
  inView = false;

  constructor(id, changed) {
    this.#id = id;
    this.#video.muted = true;
    this.#button.addEventListener('click', () => {
      this.wantsVideo = !this.wantsVideo;
      changed();
    });
    this.node = element('li', { class: 'tile', 'data-camera': id },
      element('a', { href: `#${id}` },
        element('div', { class: 'picture' }, this.#blank, this.#picture, this.#video),
        element('div', { class: 'caption' }, element('b', {}, id), this.#state)),
      this.#button);
  }

  show(camera, mayPlay) {
    const reachable = isReachable(camera.state);
    const { name, tone } = condition(camera);
    say(this.#state, name, tone);
    this.node.dataset.tone = tone;
    this.node.classList.toggle('away', !reachable);
    this.#button.hidden = !reachable;
    this.#button.setAttribute('aria-pressed', this.wantsVideo);
    say(this.#button, this.wantsVideo ? 'Live' : 'Play');
    this.#play(mayPlay && reachable);
    if (this.inView && !this.#player.live) this.#refresh();
  }

  stop() {
    this.#play(false);
  }

  #play(playing) {
    if (playing) this.#player.watch(this.#id);
    else if (this.#playing) this.#player.clear();
    this.#playing = playing;
    this.#dress();
  }

  #dress() {
    this.#video.classList.toggle('shown', this.#playing && this.#player.live);
  }

  // The old picture stays until the new one is whole.
  #refresh() {
    if (this.#loading || performance.now() - this.#askedAt < REFRESH_MS) return;
    this.#askedAt = performance.now();
    this.#loading = true;
    const next = element('img', { alt: '' });
    next.onload = next.onerror = ({ type }) => {
      this.#loading = false;
      say(this.#blank, type === 'load' ? '' : 'No picture');
      if (type !== 'load') return;
      this.#picture.replaceWith(next);
      this.#picture = next;
    };
    next.src = `api/snapshot?camera=${this.#id}&at=${Date.now()}`;
  }
}

export class Wall {
  #tiles = new Map();
  #order = '';
  #changed;
  #observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const tile = this.#tiles.get(target.dataset.camera);
      if (tile) tile.inView = isIntersecting;
    }
    this.#changed();
  });

  constructor(changed) {
    this.#changed = changed;
    byId('all-live').addEventListener('click', () => {
      const wanted = !this.#anyLive();
      this.#tiles.forEach((tile) => { tile.wantsVideo = wanted; });
      changed();
    });
  }

  show(cameras) {
    this.#arrange(cameras.map(({ id }) => id));
    let places = MAX_LIVE;
    for (const camera of cameras) {
      const tile = this.#tiles.get(camera.id);
      tile.show(camera, tile.wantsVideo && tile.inView && isReachable(camera.state) && places-- > 0);
    }
    const online = cameras.filter(({ state }) => state === 'online').length;
    const ill = cameras.filter((camera) => ['bad', 'warn'].includes(condition(camera).tone)).length;
    if (ill) say(byId('summary'), ill === 1 ? '1 needs attention' : `${ill} need attention`, 'bad');
    else say(byId('summary'), `${online} online`, online ? 'good' : '');
    say(byId('all-live'), this.#anyLive() ? 'Back to snapshots' : 'Play all live');
  }

  stop() {
    this.#tiles.forEach((tile) => tile.stop());
  }

  #anyLive() {
    return [...this.#tiles.values()].some((tile) => tile.wantsVideo);
  }

  #arrange(ids) {
    if (ids.join() === this.#order) return;
    this.#order = ids.join();
    const wanted = new Set(ids);
    for (const [id, tile] of this.#tiles) {
      if (wanted.has(id)) continue;
      tile.stop();
      this.#observer.unobserve(tile.node);
      this.#tiles.delete(id);
    }
    for (const id of ids.filter((each) => !this.#tiles.has(each))) {
      this.#tiles.set(id, new Tile(id, this.#changed));
      this.#observer.observe(this.#tiles.get(id).node);
    }
    byId('tiles').replaceChildren(...ids.map((id) => this.#tiles.get(id).node));
  }
}
