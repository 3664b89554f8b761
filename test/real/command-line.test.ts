import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { useWorkspace } from '../cli/run-cli';
import { dataPath, describeWithData } from '../shared-data';

describeWithData('the command line on real recordings', () => {
  const work = useWorkspace();

  it('gives a TriMet bus-day one row for each input row, by trip, from a shapefile of routes', async () => {
    const track = dataPath('trimet/bc_veh2914_12DEC2022.csv');
    const { stdout } = await work.succeed('match --out day.csv --track', [
      track,
      '--roads',
      dataPath('trimet/tm_routes.shp'),
    ]);
    const input = Papa.parse<Record<string, string>>(readFileSync(track, 'utf8'), {
      header: true,
      skipEmptyLines: true,
    }).data;
    const output = work.rows('day.csv');
    const key = (row) => `${row.EVENT_NO_TRIP} ${row.ACT_TIME} ${row.METERS}`;
    expect(output.map(key)).toEqual(input.map(key));
    const tripCount = new Set(input.map((row) => row.EVENT_NO_TRIP)).size;
    expect(new Set(output.map((row) => `${row.EVENT_NO_TRIP} ${row.trip_id}`)).size).toBe(tripCount);
    expect(stdout).toContain(`${tripCount} trips`);
    expect(output.filter((row) => row.lon).length / output.length).toBeGreaterThan(0.9);
  });

  it('sorts the Berlin folder by itself, and does not call it simulated', async () => {
    const { stdout } = await work.succeed('compare --format json --systems G', [dataPath('berlin')]);
    const { simulated, basis, overall } = JSON.parse(stdout);
    expect([simulated, basis, overall.methods.map(({ checks }) => checks)]).toEqual([
      false,
      'beacons',
      [13, 13, 13, 13, 13],
    ]);
    expect(overall.methods.at(-1).score.all.meanM).toBeLessThan(4);
  });
});
