// Reads an endless response from the station, and asks again when it ends, fails or falls silent.

const RETRY_MS = 500;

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
    const response = await fetch(url, { signal: attempt.signal, cache: 'no-store' });
    if (!response.ok) {
      throw Object.assign(new Error(await response.text()), { status: response.status });
    }
    const reader = response.body.getReader();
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
