// Follows the station's reports on the fleet and on the camera named after the URL's `#`.
// `#all` is the wall, since no camera has that id.

import { STATES, condition, found, isReachable, showCameras } from './cameras.js';
import { GyroChart, History } from './charts.js';
import { showDetails, showDetection } from './details.js';
import { parse } from './device.js';
import { announce, byId, say } from './dom.js';
import { openEditor } from './editor.js';
import { flash, showEvents } from './events.js';
import { Player } from './player.js';
import { follow, jsonLines } from './stream.js';
import { Timeline } from './timeline.js';
import { Wall } from './wall.js';

const SILENCE_MS = 10000;
const NEWS_MS = 2000;
const MAX_EVENTS = 200;

const player = new Player(byId('video'), render);
const readings = new History();
const gyro = new GyroChart();
const wall = new Wall(render);
const timeline = new Timeline(render);

let selected = '';
let fleet = null;
let stationProblem = '';
let documents;
let events;
let site;
let editor = null;
let stopReports = null;

const handlers = {
  fleet(report) {
    fleet = report;
    stationProblem = '';
    if (!location.hash && fleet.cameras.length) {
      location.replace(fleet.cameras.length === 1 ? `#${fleet.cameras[0].id}` : '#all');
    }
  },
  event({ event, age_ms: age }) {
    events = [...events, event].slice(-MAX_EVENTS);
    if (age < NEWS_MS) flash(event);
  },
  readings: (report) => report.readings.forEach((reading) => readings.add(reading)),
  motion: (report) => showDetection(parse(report.json)),
  telemetry(report) {
    keep(report);
    gyro.add(documents.telemetry);
  },
  site(report) {
    site = parse(report.json).site;
    editor?.offer(site);
  },
  settings: keep,
  fault: keep,
};

const cameraInAddress = () => location.hash.match(/^#(?!all$)([\w.-]+)$/)?.[1] ?? '';

function keep({ type, json }) {
  documents[type] = parse(json);
  showDetails(documents);
}

/** A hidden page lets go of its streams, which cost the cameras' links. */
function connect() {
  stopReports?.();
  player.clear();
  if (selected !== cameraInAddress()) {
    edit(false);
    site = undefined;
  }
  selected = cameraInAddress();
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

function edit(open) {
  editor?.close();
  byId('zone-panel').hidden = !open;
  byId('zones').setAttribute('aria-pressed', open);
  editor = open ? openEditor(byId('screen'), byId('zone-panel')) : null;
  editor?.offer(site);
}

function forgetCamera() {
  documents = { telemetry: {}, settings: {}, fault: {} };
  showDetails(documents);
  showDetection({});
  events = [];
  flash(null);
  readings.clear();
  gyro.clear();
}

function render() {
  const outage = outageNow();
  const cameras = (fleet?.cameras ?? []).map((camera) => (outage ? { ...camera, state: 'unknown' } : camera));

  say(byId('broker'), ...(outage ? [outage.title, outage.tone] : ['Broker connected', 'good']));
  announce(byId('alert'), outage?.detail ?? '');
  showCameras(cameras, selected, fleet?.limited);
  byId('empty').hidden = Boolean(selected || outage || cameras.length);
  say(byId('broker-url'), fleet?.broker.url ?? '');

  byId('wall').hidden = Boolean(selected || cameraInAddress() || !cameras.length);
  if (byId('wall').hidden || document.hidden) wall.stop();
  else wall.show(found(cameras));

  document.title = selected ? `${selected} · Saccade` : 'Saccade';
  byId('camera').hidden = !selected;
  renderCamera(cameras.find(({ id }) => id === selected), outage);
}

function renderCamera(camera = { state: 'unknown' }, outage) {
  const { state } = camera;
  const live = state === 'online';
  byId('camera').classList.toggle('stale', !live);
  say(byId('name'), selected);
  say(byId('state'), condition(camera).name, condition(camera).tone);
  readings.draw(live);

  const recorded = Boolean(fleet?.records && camera.id);
  byId('timeline').hidden = !recorded;
  timeline.follow(recorded ? selected : null);
  byId('zones').disabled = timeline.replaying;
  if (editor && timeline.replaying) edit(false);
  if (!recorded) showEvents(events, 'Nothing has happened lately.');

  player.watch(isReachable(state) && !document.hidden && !timeline.replaying ? selected : null);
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
byId('zones').addEventListener('click', () => edit(!editor));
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
