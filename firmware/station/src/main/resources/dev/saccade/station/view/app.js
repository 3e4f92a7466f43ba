// Follows the station's reports on the fleet and on the camera named after the URL's `#`.

import { STATES, showCameras } from './cameras.js';
import { GyroChart, History } from './charts.js';
import { showDetails, showDetection } from './details.js';
import { parse } from './device.js';
import { announce, byId, say } from './dom.js';
import { Player } from './player.js';
import { follow, jsonLines } from './stream.js';

const SILENCE_MS = 10000;

const player = new Player(byId('video'), render);
const readings = new History();
const gyro = new GyroChart();

let selected = '';
let fleet = null;
let stationProblem = '';
let documents;
let stopReports = null;

const handlers = {
  fleet(report) {
    fleet = report;
    stationProblem = '';
    if (!selected && fleet.cameras.length) {
      const first = fleet.cameras.find(({ state }) => state === 'online') ?? fleet.cameras[0];
      location.replace(`#${first.id}`);
    }
  },
  readings: (report) => report.readings.forEach((reading) => readings.add(reading)),
  motion: (report) => showDetection(parse(report.json)),
  telemetry(report) {
    keep(report);
    gyro.add(documents.telemetry);
  },
  settings: keep,
  fault: keep,
};

function keep({ type, json }) {
  documents[type] = parse(json);
  showDetails(documents);
}

/** A hidden page lets go of its streams: a browser allows a site only six. */
function connect() {
  stopReports?.();
  player.clear();
  selected = location.hash.match(/^#([\w.-]+)$/)?.[1] ?? '';
  forgetCamera();
  stopReports = document.hidden ? null : follow(selected ? `api/reports?camera=${selected}` : 'api/reports', {
    silenceMs: SILENCE_MS,
    async read(chunks) {
      let first = true;
      for await (const report of jsonLines(chunks)) {
        if (first) forgetCamera(); // Each response starts with all that the station knows.
        first = false;
        handlers[report.type]?.(report);
        if (report.type !== 'motion') render();
      }
    },
    ended(error) {
      stationProblem = error?.status ? error.message : 'The station does not answer. Is saccade still running?';
      render();
    },
  });
  render();
}

function forgetCamera() {
  documents = { telemetry: {}, settings: {}, fault: {} };
  showDetails(documents);
  showDetection({});
  readings.clear();
  gyro.clear();
}

function render() {
  const outage = outageNow();
  const cameras = (fleet?.cameras ?? []).map((camera) => (outage ? { ...camera, state: 'unknown' } : camera));
  const state = cameras.find(({ id }) => id === selected)?.state ?? 'unknown';
  const live = state === 'online';

  say(byId('broker'), ...(outage ? [outage.title, outage.tone] : ['Broker connected', 'good']));
  announce(byId('alert'), outage?.detail ?? '');
  showCameras(cameras, selected, fleet?.limited);
  byId('empty').hidden = Boolean(selected || outage || cameras.length);
  say(byId('broker-url'), fleet?.broker.url ?? '');

  document.title = selected ? `${selected} · Saccade` : 'Saccade';
  byId('camera').hidden = !selected;
  byId('camera').classList.toggle('stale', !live);
  say(byId('name'), selected);
  say(byId('state'), STATES[state].name, STATES[state].tone);
  readings.draw(live);

  player.watch((live || state === 'silent') && !document.hidden ? selected : null);
  const [title, text] = coverWords(outage, state) ?? ['', ''];
  byId('cover').hidden = !title;
  say(byId('cover-title'), title);
  say(byId('cover-text'), text);
}

function outageNow() {
  if (stationProblem) return { title: 'Station lost', tone: 'bad', detail: stationProblem };
  if (fleet?.broker.connected) return null;
  if (!fleet) return { title: 'Connecting', tone: '' };
  return {
    title: fleet.broker.connects ? 'Broker lost' : 'Waiting for the broker',
    tone: 'bad',
    detail: `No connection to the broker: ${fleet.broker.problem.replace(/\.$/, '')}. The station keeps trying.`,
  };
}

function coverWords(outage, state) {
  if (outage) return [outage.title, outage.detail ? 'Video resumes by itself when the connection is back.' : ''];
  if (state === 'silent' && player.live) return null;
  if (state !== 'online') return STATES[state].cover;
  if (player.problem) return ['The video cannot play', player.problem];
  if (player.blocked) return ['Tap to play', ''];
  return player.live ? null : ['Waiting for video', 'The camera is online, and has been asked for a key frame.'];
}

byId('cover').addEventListener('click', () => player.resume());
byId('filter').addEventListener('input', render);
byId('enlarge').addEventListener('click', () => {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) byId('screen').requestFullscreen();
  else byId('video').webkitEnterFullscreen?.();
});
addEventListener('hashchange', connect);
document.addEventListener('visibilitychange', connect);
setInterval(render, 1000);
connect();
