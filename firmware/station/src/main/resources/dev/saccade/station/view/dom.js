// Builds elements. Text only ever enters the page as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Leaves equal text alone, so that a screen reader does not repeat it. */
export function say(node, text, tone = '') {
  if (node.textContent !== text) node.textContent = text;
  node.dataset.tone = tone;
}

/** Shows a line only while it has something to say. */
export function announce(node, text) {
  say(node, text);
  node.hidden = !text;
}
