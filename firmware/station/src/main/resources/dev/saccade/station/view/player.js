// Plays the station's fragmented MP4 through Media Source, which needs no secure context, and
// keeps close to its live edge. The browser itself evicts what has been played.

import { follow } from './stream.js';

const Source = window.MediaSource ?? window.ManagedMediaSource; // The iPhone has only the second.
const SILENCE_MS = 20000;
const FROZEN_MS = 3000;
const HURRY_LAG_S = 0.4;
const JUMP_LAG_S = 1.5;
const JUMP_TO_S = 0.2;

export class Player {
  #video;
  #camera = null;
  #stop = null;
  #advancedAt = -Infinity;

  /** Why there is no picture, where the player knows. */
  problem = Source ? '' : 'This browser has no Media Source support. On an iPhone it needs iOS 17.1.';

  constructor(video, changed) {
    this.#video = video;
    const advanced = () => {
      if (video.readyState < video.HAVE_CURRENT_DATA) return;
      const wasLive = this.live;
      this.#advancedAt = performance.now();
      this.problem = '';
      if (!wasLive) changed();
    };
    video.addEventListener('loadeddata', () => performance.mark('picture'), { once: true }); // For benchmarks.
    video.addEventListener('loadeddata', advanced);
    video.addEventListener('timeupdate', advanced);
  }

  get live() {
    return performance.now() - this.#advancedAt < FROZEN_MS;
  }

  /** True when the browser, to save power, waits for a tap before it plays. */
  get blocked() {
    return this.#video.paused && this.#video.readyState > this.#video.HAVE_CURRENT_DATA;
  }

  /** Plays a camera; with null, stops and keeps the last picture. */
  watch(camera) {
    if (camera === this.#camera || !Source) return;
    this.#camera = camera;
    this.#stop?.();
    this.#stop = camera && follow(`api/video?camera=${encodeURIComponent(camera)}`, {
      silenceMs: SILENCE_MS,
      read: (chunks, attempt) => this.#play(chunks, attempt.signal),
      ended: (error) => {
        if (error?.status || error?.name === 'NotSupportedError') this.problem = error.message;
      },
    });
  }

  /** Stops, and drops the picture. */
  clear() {
    this.watch(null);
    this.#video.removeAttribute('src');
    this.#video.load();
    this.#advancedAt = -Infinity;
  }

  resume() {
    this.#video.play().catch(() => {}); // A refusal shows as `blocked`.
  }

  async #play(chunks, signal) {
    let buffer = null;
    let header = new Uint8Array();
    for await (let chunk of chunks) {
      if (!buffer) {
        chunk = header = joined(header, chunk);
        const codec = codecOf(header);
        if (!codec) continue;
        buffer = await this.#attach(`video/mp4; codecs="${codec}"`, signal);
      }
      buffer.appendBuffer(chunk);
      await once(buffer, 'updateend', signal);
      this.#chase(buffer.buffered);
    }
  }

  async #attach(type, signal) {
    if (!Source.isTypeSupported(type)) {
      throw new DOMException('This browser cannot decode this H.264 stream.', 'NotSupportedError');
    }
    const source = new Source();
    const url = URL.createObjectURL(source);
    this.#video.src = url;
    await once(source, 'sourceopen', signal).finally(() => URL.revokeObjectURL(url));
    return source.addSourceBuffer(type);
  }

  #chase(buffered) {
    if (buffered.length === 0) return;
    const video = this.#video;
    const start = buffered.start(buffered.length - 1);
    const end = buffered.end(buffered.length - 1);
    const lag = end - video.currentTime;
    if (!video.seeking && (lag > JUMP_LAG_S || video.currentTime < start)) {
      video.currentTime = Math.max(start, end - JUMP_TO_S);
    } else if (lag > HURRY_LAG_S) {
      video.playbackRate = 1.15;
    } else if (lag < JUMP_TO_S) {
      video.playbackRate = 1;
    }
    if (video.paused) this.resume();
  }
}

function joined(first, second) {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

// The avcC box holds a version, then the profile, its constraints and the level.
function codecOf(header) {
  const at = String.fromCharCode(...header.subarray(0, 1024)).indexOf('avcC');
  if (at < 0 || header.length < at + 8) return null;
  const hex = [...header.subarray(at + 5, at + 8)].map((byte) => byte.toString(16).padStart(2, '0'));
  return `avc1.${hex.join('')}`;
}

function once(target, type, signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort, { once: true });
    target.addEventListener(type, () => {
      signal.removeEventListener('abort', abort);
      resolve();
    }, { once: true });
  });
}
