import type { InputFile } from '../formats/input-file';
import type { FileSource, Job } from './job';

function sourcesOf(files: InputFile[]): (name: string) => FileSource {
  return (name) => ({ kind: 'files', files: files.filter((file) => file.name === name) });
}

/** The built-in sample: a simulated bus trip like the paper's, with every kind of input. */
export async function sampleJob(seed = 1): Promise<Job> {
  const [{ simulate }, { DEFAULT_SCENARIO }] = await Promise.all([
    import('../simulator/simulate'),
    import('../simulator/scenario'),
  ]);
  const files = await simulate(DEFAULT_SCENARIO, seed);
  const named = sourcesOf(files);
  return {
    name: `simulated-${seed}`,
    observations: named('drive.obs'),
    navigation: named('drive.nav'),
    odometer: named('odometer.csv'),
    route: named('route.geojson'),
    terrain: named('terrain.tif'),
    beacons: named('beacons.csv'),
    stops: named('stops.geojson'),
    settings: { laneOffsetM: DEFAULT_SCENARIO.laneOffsetM },
    simulated: true,
  };
}

/** The second sample: a simulated morning of six buses, with their timetable and the town's streets. */
export async function fleetSampleJob(seed = 1): Promise<Job> {
  const { files } = (await import('../simulator/fleet/simulate-fleet')).simulateFleet(seed);
  const named = sourcesOf(files);
  return {
    name: `simulated-fleet-${seed}`,
    track: named('positions.csv'),
    gtfs: named('gtfs.zip'),
    roads: named('streets.geojson'),
    simulated: true,
  };
}
