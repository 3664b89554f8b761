import proj4 from 'proj4';

/** The members of proj4's parsed definition that its typings leave out. */
export interface Parsed {
  projName?: string;
  axis?: string;
  lat1?: number;
  lat_ts?: number;
  init(): void;
  a: number;
  b: number;
  rf?: number;
  to_meter?: number;
  datumCode?: string;
  datum: { datum_params?: number[] };
}

/** We ship no grid files, and proj4 fails without one that a definition names. */
const GRID_FILES = /\+nadgrids=(?!@null)\S+/;

/** Esri's words for what proj4 knows by other names. */
const SYNONYMS: [esri: RegExp, known: string][] = [
  [/"Longitude_Of_Origin"/, '"Central_Meridian"'],
  // The sign of the standard parallel then tells the poles apart.
  [/"Stereographic_North_Pole"/, '"Stereographic_South_Pole"'],
  [/"Transverse_Mercator_Complex"/, '"Transverse_Mercator"'],
  [/(?<="Rectified_Skew[^]*)"XY_Plane_Rotation"/, '"rectified_grid_angle"'],
  [/"Rectified_Skew_Orthomorphic_/, '"Hotine_Oblique_Mercator_Azimuth_'],
];

/** proj4 passes over the standard parallel of Esri's Mercator, and its Swiss projection needs the flattening. */
function fillGaps(parsed: Parsed): void {
  if (parsed.projName === 'Mercator' && parsed.lat1 && !parsed.lat_ts) parsed.lat_ts = parsed.lat1;
  else if (parsed.projName === 'somerc' && !parsed.rf) parsed.rf = parsed.a / (parsed.a - parsed.b);
  else return;
  parsed.init();
}

function parse(definition: string): Parsed {
  return new proj4.Proj(definition.startsWith('{') ? JSON.parse(definition) : definition) as unknown as Parsed;
}

/** `shift` takes the place of whatever the definition, or proj4's own table, says about the datum. */
export function parseDefinition(definition: string, shift?: number[]): Parsed {
  const parsed = parse(SYNONYMS.reduce((text, words) => text.replace(...words), definition.replace(GRID_FILES, '')));
  fillGaps(parsed);
  if (!shift) return parsed;
  const { datum, datumCode } = parse(`+proj=longlat +a=${parsed.a} +b=${parsed.b} +towgs84=${shift.join()}`);
  return Object.assign(parsed, { datum, datumCode });
}

/** South Africa's grids count west and south, and the older Czech one south and west. Each turn undoes itself. */
export function axisTurn({ axis, projName }: Parsed, definition: string): (point: number[]) => number[] {
  if (axis === 'wsu' || /South_Orientated/i.test(projName ?? '')) return ([x, y]) => [-x, -y];
  const isSouthWest = axis === 'swu' || (projName === 'Krovak' && /"XY_Plane_Rotation",\s*0/.test(definition));
  return isSouthWest ? ([x, y]) => [-y, -x] : (point) => point;
}
