import type { FileSource, Job } from './job';

/** The built-in sample: a simulated bus trip like the paper's, with every kind of input. */
export async function sampleJob(seed = 1): Promise<Job> {
  const [{ simulate }, { DEFAULT_SCENARIO }] = await Promise.all([
    import('../simulator/simulate'),
    import('../simulator/scenario'),
  ]);
  const files = await simulate(DEFAULT_SCENARIO, seed);
  const named = (name: string): FileSource => ({ kind: 'files', files: files.filter((file) => file.name === name) });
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
