// A camera's JSON may hold anything. These give what was expected, or nothing.

const MAX_TEXT = 300;

export function parse(json) {
  try {
    return JSON.parse(json) ?? {};
  } catch {
    return {};
  }
}

export const text = (value) => (typeof value === 'string' ? value.slice(0, MAX_TEXT) : '');
export const list = (value) => (Array.isArray(value) ? value : []);
export const number = (value) => (typeof value === 'number' && Math.abs(value) < 1e15 ? value : NaN);

export function figure(value, digits = 0) {
  return Number.isNaN(number(value)) ? '' : value.toLocaleString('en', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}
