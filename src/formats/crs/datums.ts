import table from './datum-table.json';

/** West, south, east and north, in degrees. East is beyond 180 where the box crosses the antimeridian. */
type Box = number[];

/** One formula for the way from a datum to WGS 84, in one district. */
export interface Shift {
  box: Box;
  accuracyM: number;
  /** As proj's `+towgs84` takes them: metres, then arc-seconds (position vector) and parts per million. */
  values: number[];
}

/** A datum that lies more than a few metres from WGS 84. Without its shift, a road can be 400 m from its place. */
export interface Datum {
  /** Best first. There is none where only a grid is published. */
  shifts: Shift[];
  /** Where a grid file, which we do not ship, gives the exact shift. */
  grids: Box[];
}

type Row = (typeof table.datums)[number];

function datumOf(row: Row | undefined): Datum | undefined {
  const shiftOf = (numbers: number[]): Shift => ({
    box: numbers.slice(0, 4),
    accuracyM: numbers[4],
    values: numbers.slice(5),
  });
  return row && { shifts: row.shifts.map(shiftOf), grids: row.grids };
}

/** By any of its EPSG or Esri names. */
export function datumNamed(name: string): Datum | undefined {
  const key = name.toLowerCase().replace(/^d_|[^a-z0-9]/g, '');
  return key ? datumOf(table.datums.find(({ names }) => ` ${names} `.includes(` ${key} `))) : undefined;
}

/** By the code of a geographic or projected system that is on it. */
export function datumOfCode(code: number): Datum | undefined {
  const holds = (range: string): boolean => {
    const [first, last = first] = range.split('-').map(Number);
    return code >= first && code <= last;
  };
  return datumOf(table.datums.find(({ codes }) => codes.split(' ').some(holds)));
}

/** In degrees, roughly. 0 for a place inside the box. */
export function distanceFromBox([west, south, east, north]: Box, lonDeg: number, latDeg: number): number {
  const beyond = (value: number, low: number, high: number): number => Math.max(0, low - value, value - high);
  return Math.min(beyond(lonDeg, west, east), beyond(lonDeg + 360, west, east)) + beyond(latDeg, south, north);
}

/** The best shift whose district holds the place, or else the nearest. */
export function shiftAt({ shifts }: Datum, lonDeg: number, latDeg: number): Shift {
  let [nearest, leastDeg] = [shifts[0], Infinity];
  for (const shift of shifts) {
    const distanceDeg = distanceFromBox(shift.box, lonDeg, latDeg);
    if (distanceDeg === 0) return shift;
    if (distanceDeg < leastDeg) [nearest, leastDeg] = [shift, distanceDeg];
  }
  return nearest;
}
