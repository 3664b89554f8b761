import { Option, type Command } from 'commander';
import type { LayerId } from '../../reports/layer';

/** The flag that writes each layer but the positions, which go to --out. */
export const LAYER_FLAGS: Record<Exclude<LayerId, 'positions'>, { flag: string; help: string }> = {
  path: { flag: 'path-out', help: 'The roads driven, in order.' },
  raw_fixes: { flag: 'fixes-out', help: 'The GPS-only fixes.' },
  track_lines: { flag: 'lines-out', help: 'The track as lines, split by source.' },
  trips: { flag: 'trips-out', help: 'One summary line for each trip.' },
  beacon_errors: { flag: 'beacons-out', help: 'The error at each beacon. Needs --beacons.' },
  stop_times: { flag: 'stops-out', help: 'Arrival, departure and dwell at each stop. Needs --gtfs or --stops.' },
  gps_quality: { flag: 'quality-out', help: 'GPS quality by stretch of road, over all trips.' },
  stop_performance: { flag: 'performance-out', help: 'Punctuality and headways by stop. Needs --gtfs or --stops.' },
  segment_speeds: { flag: 'speeds-out', help: 'Speeds from stop to stop, or road by road.' },
  halts: { flag: 'halts-out', help: 'Every halt, at a stop or not.' },
  coverage: { flag: 'coverage-out', help: 'Every road, with how often it was driven.' },
  deviations: { flag: 'deviations-out', help: 'Where trips left their line, and the way they drove instead.' },
};

export function addOutputFlags(command: Command): void {
  command.optionsGroup(
    'Outputs (a target is a .csv, .geojson, .json (Esri JSON), .gpx or .gpkg file, or a layer’s URL):',
  );
  command.option('--out <target>', 'The positions. A .gpkg file, a folder/ or a FeatureServer URL gets every layer.');
  for (const { flag, help } of Object.values(LAYER_FLAGS)) command.option(`--${flag} <target>`, help);
  command.option('--tides-out <folder>', 'The TIDES tables stop_visits.csv and trips_performed.csv.');
  command.addOption(
    new Option('--format <name>', 'For a folder, or a file whose name does not say.').choices([
      'csv',
      'geojson',
      'esrijson',
      'gpx',
      'gpkg',
    ]),
  );
  command.option('--new-service <name>', 'Saves every layer to a new hosted feature service. Needs --portal.');
  command.option('--portal <url>', 'The ArcGIS Online organisation or Enterprise portal for --new-service.');
  command.option('--skip-unfit-columns', 'Saves to a layer even when it cannot hold some columns.');
}
