import { readTrips } from '../../../src/formats/inputs/read-trips';

export const textFile = (text, name = 'track.csv') => ({ name, bytes: new TextEncoder().encode(text) });
export const iso = (timeMs) =>
  Array.from(timeMs, (time) => (Number.isNaN(time) ? null : new Date(time as number).toISOString()));
export const rounded = (values, places = 6) => Array.from(values, (value: number) => Number(value.toFixed(places)));

/** Reads text, or files, as a track. `track` is the first trip's. */
export async function read(input, options = {}) {
  const notices = [];
  const files = typeof input === 'string' ? [textFile(input)] : [input].flat();
  const { trips, recognised } = await readTrips(files, options, (notice) => notices.push(notice));
  return { trips, track: trips[0].track, recognised: recognised[0], notices, codes: notices.map(({ code }) => code) };
}

export const failure = (code, message = /./) => ({
  name: 'OmmgpsError',
  code,
  message: expect.stringMatching(message),
});
