import type { Command } from 'commander';
import { INPUT_ROLES, type InputRole } from '../../pipeline/job';

interface SourceFlag {
  flag: string;
  /** A `source` may also be a service URL. */
  value: 'source' | 'file';
  help: string;
}

export const SOURCE_FLAGS: Record<InputRole, SourceFlag> = {
  track: {
    flag: 'track',
    value: 'source',
    help: 'Coordinates: a table, GTFS Realtime, SIRI, NMEA, GPX, KML, JSON or a point layer.',
  },
  observations: { flag: 'obs', value: 'file', help: 'RINEX observations of one receiver, instead of a track.' },
  navigation: { flag: 'nav', value: 'file', help: 'RINEX navigation files of the same day.' },
  odometer: { flag: 'odometer', value: 'file', help: 'An odometer or wheel-speed log, if it is not in the track.' },
  route: { flag: 'route', value: 'source', help: 'The line that was driven, or a layer of routes to choose from.' },
  roads: { flag: 'roads', value: 'source', help: 'A street layer, when the route is not known.' },
  terrain: { flag: 'dtm', value: 'source', help: 'Terrain: GeoTIFF, ASCII grid, or an image or elevation service.' },
  beacons: { flag: 'beacons', value: 'source', help: 'Beacons with detection times, or locations and detections.' },
  reference: { flag: 'reference', value: 'source', help: 'A reference track to score against, instead of beacons.' },
  stops: { flag: 'stops', value: 'source', help: 'Stops, for arrival and departure times.' },
  gtfs: { flag: 'gtfs', value: 'file', help: 'A GTFS feed: routes, stops, timetable and time zone.' },
};

export function addSourceFlags(command: Command): void {
  command.argument('[drive...]', 'A folder with the files of one drive, sorted by content. Flags override its files.');
  command.optionsGroup('Inputs (a source is one or more files or folders, or a service URL):');
  for (const { flag, value, help } of Object.values(SOURCE_FLAGS)) command.option(`--${flag} <${value}...>`, help);
  command.option('--where <input:clause...>', 'Filters a layer in a service, as in "route:LINE = 76".');
}

/** Splits a value such as "roads:2154" into the input that it is meant for, if it names one, and the rest. */
export function splitInput(text: string): { role?: InputRole; value: string } {
  const role = INPUT_ROLES.find((candidate) => text.startsWith(`${SOURCE_FLAGS[candidate].flag}:`));
  return { role, value: role ? text.slice(text.indexOf(':') + 1) : text };
}
