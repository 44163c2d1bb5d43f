// A study document in the browser. Its objects are Maps, since their keys are users' text: a plain object would
// reorder "2" and "1", and lose "__proto__". Nothing here changes a value in place.
// A place is a list of keys and indices, as in the server's problems.

const STRING_OR_KEY = /"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseDocument(text) {
  const marked = text.replace(STRING_OR_KEY, (whole, key, colon) => (colon ? `"k${key}":` : whole));
  return JSON.parse(marked, (_key, value, context) => {
    if (typeof value === "number" && context?.source) return numberOrText(context.source);
    if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
    return new Map(Object.entries(value).map(([key, item]) => [key.slice(1), item]));
  });
}

/** What JSON.stringify writes with the keys in their order and every digit of a long whole number. */
export function sendable(value) {
  if (typeof value === "bigint") return JSON.rawJSON(String(value));
  if (Array.isArray(value)) return value.map(sendable);
  if (!(value instanceof Map)) return value;
  const object = Object.fromEntries([...value].map(([key, item]) => [key, sendable(item)]));
  return new Proxy(object, { ownKeys: () => [...value.keys()] });
}

export function documentText(value) {
  return JSON.stringify(sendable(value));
}

/** Anything but a plain decimal stays text, for the server to refuse: "1,500" could mean two things. */
export function numberOrText(text) {
  const bare = text.trim();
  if (!DECIMAL.test(bare) || !Number.isFinite(Number(bare))) return text;
  const isLong = /^-?\d+$/.test(bare) && !Number.isSafeInteger(Number(bare));
  return isLong && JSON.rawJSON ? BigInt(bare) : Number(bare);
}

/** One object of a document, from a literal whose keys are the format's own. */
export function record(fields = {}) {
  return new Map(Object.entries(fields));
}

export function getIn(value, place) {
  return place.reduce((part, step) => {
    if (part instanceof Map) return part.get(step);
    return Array.isArray(part) && typeof step === "number" ? part[step] : undefined;
  }, value);
}

/** Makes what is missing on the way. `undefined` takes a key out of its object, and blanks an entry of a list. */
export function setIn(value, [step, ...rest], entry) {
  const item = rest.length ? setIn(getIn(value, [step]), rest, entry) : entry;
  if (typeof step === "number") {
    const list = Array.isArray(value) ? value : [];
    const length = Math.max(list.length, step + 1);
    return Array.from({ length }, (_, index) => (index === step ? item : list[index]) ?? null);
  }
  const map = new Map(value instanceof Map ? value : []);
  if (item === undefined) map.delete(step);
  else map.set(step, item);
  return map;
}

export function withKeyRenamed(map, from, to) {
  return new Map([...map].map(([key, item]) => [key === from ? to : key, item]));
}

export function isWithin(place, outer) {
  return outer.every((step, index) => step === place[index]);
}

export function isBlank(value) {
  return value === undefined || value === null || value === "" || value.length === 0;
}

export function unusedName(stem, taken) {
  let number = taken.length + 1;
  while (taken.includes(`${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}
