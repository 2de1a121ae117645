// All that a view shows is in the address, so any link can be shared.

export function query(values) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value].flat().map(one => [name, one]));
  const text = new URLSearchParams(pairs.filter(([, value]) => value != null && value !== '' && value !== 0)).toString();
  return text && `?${text}`;
}

export function streamLink(id) {
  return `#/stream${query({ id })}`;
}

/** The id goes in the query, because browsers rewrite paths such as "..". */
export function streamRoute(id, what, values = {}) {
  return `api/streams/-/${what}${query({ id, ...values })}`;
}

export function place() {
  const [path, ...rest] = location.hash.slice(1).split('?');
  return { path: path || '/', params: new URLSearchParams(rest.join('?')) };
}

export function param(name) {
  return place().params.get(name);
}

/** Changes parameters without adding to the browser's history. */
export function remember(changes) {
  const { path, params } = place();
  const values = Object.fromEntries([...params.keys()].map(name => [name, params.getAll(name)]));
  history.replaceState(null, '', `#${path}${query({ ...values, ...changes })}`);
}
