// Reads an endless response from the station, and asks again when it ends, fails or falls silent.

const RETRY_MS = 500;
const MAX_WAITING_BYTES = 16 << 20;

/**
 * `read(chunks)` consumes one response, and `ended(error)` hears why it stopped.
 * Returns a function that stops for good.
 */
export function follow(url, { read, ended, silenceMs }) {
  let stopped = false;
  let attempt;
  (async () => {
    while (!stopped) {
      attempt = new AbortController();
      let failure;
      try {
        await read(chunks(url, attempt, silenceMs), attempt);
      } catch (error) {
        failure = error;
      }
      attempt.abort();
      if (stopped) return;
      ended(failure);
      await new Promise((resume) => setTimeout(resume, failure?.status ? 4 * RETRY_MS : RETRY_MS));
    }
  })();
  return () => {
    stopped = true;
    attempt.abort();
  };
}

async function* chunks(url, attempt, silenceMs) {
  const arm = () => setTimeout(() => attempt.abort(), silenceMs);
  let silence = arm();
  try {
    const reader = (await socket(url, attempt.signal) ?? await response(url, attempt.signal)).getReader();
    for (;;) {
      const { value, done } = await reader.read();
      if (done) return;
      clearTimeout(silence);
      silence = arm();
      yield value;
    }
  } finally {
    clearTimeout(silence);
  }
}

// A browser allows a host six connections over all its windows, but does not count WebSockets.
function socket(url, signal) {
  const link = new WebSocket(new URL(url, location).href.replace(/^http/, 'ws'));
  link.binaryType = 'arraybuffer';
  return new Promise((resolve) => {
    const stream = new ReadableStream({
      start(queue) {
        link.onopen = () => resolve(stream);
        link.onmessage = ({ data }) => {
          queue.enqueue(new Uint8Array(data));
          if (queue.desiredSize < 0) link.close(); // A page so far behind does better to start afresh.
        };
        link.onclose = () => {
          queue.close();
          resolve(null);
        };
        signal.addEventListener('abort', () => {
          link.onmessage = link.onclose = null;
          link.close();
          queue.error(signal.reason);
          resolve(null);
        }, { once: true });
      },
    }, new ByteLengthQueuingStrategy({ highWaterMark: MAX_WAITING_BYTES }));
  });
}

// For a proxy that passes no WebSocket; and only a response can say why it is refused.
async function response(url, signal) {
  const answer = await fetch(url, { signal, cache: 'no-store' });
  if (!answer.ok) throw Object.assign(new Error(await answer.text()), { status: answer.status });
  return answer.body;
}

/** Turns chunks into the JSON values of their lines. */
export async function* jsonLines(source) {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of source) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop();
    for (const line of lines) yield JSON.parse(line);
  }
}
