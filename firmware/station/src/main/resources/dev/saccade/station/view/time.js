// Times in words, in the browser's own zone.

export const MINUTE = 60000;
export const HOUR = 60 * MINUTE;

const format = (options) => {
  const words = new Intl.DateTimeFormat(undefined, options);
  return (millis) => words.format(millis);
};

export const clock = format({ hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' });
export const shortClock = format({ hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
export const date = format({ weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' });

/** The midnights before and after a time. */
export function dayAround(millis) {
  return [0, 24].map((hour) => new Date(millis).setHours(hour, 0, 0, 0));
}

export function duration(seconds) {
  if (Number.isNaN(seconds)) return '';
  const [days, hours, minutes, rest] =
    [seconds / 86400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60].map(Math.floor);
  if (days) return `${days} d ${hours} h`;
  if (hours) return `${hours} h ${minutes} min`;
  return minutes ? `${minutes} min ${rest} s` : `${rest} s`;
}
