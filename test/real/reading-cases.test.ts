import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readTrips } from '../../src/formats/inputs/read-trips';
import { writeLayer } from '../../src/formats/write/write-layer';
import { loadJob } from '../../src/pipeline/load/load-job';
import { runJob } from '../../src/pipeline/run-job';
import { resolveSettings } from '../../src/engine/settings/table';
import { dataFile, dataPath, describeWithData } from '../shared-data';

const OPTIONS = { '--time-zone': 'timeZone', '--start-date': 'startDate' };

function caseOf(name) {
  const folder = join('cases/reading', name);
  const { flags, right } = JSON.parse(readFileSync(dataPath(join(folder, 'expect.json')), 'utf8'));
  const job = { read: { track: {} }, settings: {} };
  for (let i = 0; i < flags.length; i += 2) {
    const [flag, value] = flags.slice(i, i + 2);
    const path = join(folder, value);
    if (flag === '--method') job.settings = { method: value };
    else if (OPTIONS[flag]) job.read.track[OPTIONS[flag]] = value;
    else {
      const paths = statSync(dataPath(path)).isFile() ? [path] : readdirSync(dataPath(path)).map((f) => join(path, f));
      job[flag.slice(2)] = { kind: 'files', files: paths.map(dataFile) };
    }
  }
  return { job, right };
}

function rowsInInputOrder(trips) {
  const rows = [];
  for (const { track, inputOrder } of trips)
    inputOrder.forEach(
      (place, i) => (rows[place] = { time: track.timeMs[i], lon: track.lonDeg[i], lat: track.latDeg[i] }),
    );
  return rows;
}

const expectedRow = ({ time, lon, lat }) => ({
  time: expect.closeTo(Date.parse(time.replace(' local', 'Z')), -1),
  lon: expect.closeTo(Number(lon), 6),
  lat: expect.closeTo(Number(lat), 6),
});

describeWithData('files that are misread by their names', () => {
  const names = readdirSync(dataPath('cases/reading')).filter((name) => !/^format-|^one-way|^gps-epoch/.test(name));

  it.each(names)('reads %s', async (name) => {
    const { job, right } = caseOf(name);
    const { trips } = await loadJob(job, resolveSettings(job.settings), {}, () => undefined);
    const rows = rowsInInputOrder(trips);
    expect(rows).toHaveLength(right.rows);
    if (right.trips) expect(trips).toHaveLength(right.trips);
    if (right.first) expect(rows[0]).toEqual(expectedRow(right.first));
    if (right.last) expect(rows.at(-1)).toEqual(expectedRow(right.last));
    if (right.height_m === '') expect(trips[0].track.heightM).toBeUndefined();
    if (right.odometer_total_m) {
      const totals = trips.map(({ track, odometer }) => odometer?.distanceM ?? track.odometerM);
      expect(totals.map((metres) => metres.at(-1) - metres[0])).toEqual([right.odometer_total_m].flat());
    }
  });

  it('warns that nothing tells seconds since 1980 from seconds since 1970', async () => {
    const { notices } = await runJob(caseOf('gps-epoch').job);
    expect(notices).toMatchObject([
      { level: 'warning', message: expect.stringMatching(/1980 \(2021-06-15\).*to gps/) },
    ]);
  });

  it('keeps to the carriageway that a field of another name allows', async () => {
    const { job, right } = caseOf('one-way-field');
    const { setup } = await loadJob(job, resolveSettings({}), {}, () => undefined);
    expect(setup.settings).toMatchObject({ onewayField: 'DIR_TRAVEL', onewayForward: 'f', onewayBackward: 't' });
    const { layers } = await runJob({ ...job, layers: ['positions'] });
    const roadIds = [...writeLayer(layers.positions, 'csv')].join('').match(/[EW]B\d/g);
    expect([...new Set(roadIds)]).toEqual(right.roads);
  });

  it('takes the ploughs’ own times, and not those rounded to the hour', async () => {
    const notices = [];
    const { recognised } = await readTrips([dataFile('syracuse/gps_data.csv')], {}, (notice) => notices.push(notice));
    expect(recognised[0].columns.time).toBe('messageTime');
    expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
  });
});
