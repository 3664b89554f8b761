export interface KeyedPlace {
  timeMs: number;
  lonDeg: number;
  latDeg: number;
}

export interface TimeSpan {
  startMs: number;
  endMs: number;
}

export const TRIP_KEY_LENGTH = 128;
const ANCHOR_SHARES = [0.2, 0.5, 0.8];

/**
 * The `trip_key` of a trip with times: the format's version, start, end, and three fixes as seconds from the start,
 * longitude and latitude. For example 1/2024-05-01T08:00:00Z/2024-05-01T09:00:00Z/720,13.401,52.505/1800,…
 */
export function timedKey(span: TimeSpan, fixes: KeyedPlace[]): string {
  const [startMs, endMs] = [Math.floor(span.startMs / 1000) * 1000, Math.ceil(span.endMs / 1000) * 1000];
  const iso = (timeMs: number): string => new Date(timeMs).toISOString().replace('.000', '');
  const anchors = ANCHOR_SHARES.flatMap((share) => fixes[Math.floor(share * fixes.length)] ?? []).map(
    ({ timeMs, lonDeg, latDeg }) =>
      [Math.round((timeMs - startMs) / 1000), lonDeg.toFixed(3), latDeg.toFixed(3)].join(),
  );
  return ['1', iso(startMs), iso(endMs), ...anchors].join('/');
}

/** For a trip without times, or a summary of several: only an equal key is the same trip. */
export function checksumKey(parts: unknown[]): string {
  const text = parts.join('|');
  // FNV-1a, run with two multipliers for 64 bits without BigInt.
  const run = (multiplier: number): string => {
    let hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), multiplier);
    return (hash >>> 0).toString(16).padStart(8, '0');
  };
  return `1/${run(0x01000193)}${run(0x5bd1e995)}`;
}

/** Undefined for any other key, so that a trip saved in a later format is never taken for ours. */
export function readTimedKey(key: string): (TimeSpan & { anchors: KeyedPlace[] }) | undefined {
  const [version, start, end, ...anchors] = key.split('/');
  const [startMs, endMs] = [Date.parse(start), Date.parse(end)];
  if (version !== '1' || !(startMs <= endMs)) return undefined;
  const place = (text: string): KeyedPlace => {
    const [afterS, lonDeg, latDeg] = text.split(',').map(Number);
    return { timeMs: startMs + afterS * 1000, lonDeg, latDeg };
  };
  return { startMs, endMs, anchors: anchors.map(place) };
}
