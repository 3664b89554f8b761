import { routeText } from '../pipeline/made-up-fleet';
import { build, BUILD_TIMEOUT_MS, SHORT_SCENARIO, useWorkspace } from './run-cli';

const work = useWorkspace();

beforeAll(async () => {
  work.write('short.json', SHORT_SCENARIO);
  for (const seed of [1, 2]) await work.succeed(`simulate short.json --seed ${seed} --out trips/trip${seed}`);
});

describe('simulated drives', () => {
  it('are compared folder by folder, with and without height aiding, and labelled', async () => {
    const { stdout } = await work.succeed('compare trips --lane-offset 5 --out tables.json');
    expect(stdout).toMatch(/^SIMULATED[^]*Table 1[^]*Tables 2 and 3[^]*GPS:odometer[^]*far_from_line/);
    const { trips, overall, simulated } = JSON.parse(work.read('tables.json'));
    expect([simulated, trips.map((trip) => trip.tripId)]).toEqual([true, ['trip1', 'trip2']]);
    expect(overall.fixes.withAiding).toBeGreaterThan(overall.fixes.withoutAiding);
    const meanM = (name) => overall.methods.find(({ method }) => method === name).score.all.meanM;
    expect(overall.methods.map(({ checks }) => checks)).toEqual([8, 8, 8, 8, 8]);
    expect(meanM('smooth')).toBeLessThan(meanM('raw') / 2);
  });

  it('give a settings file with which match repeats the held-out score', async () => {
    const { stdout } = await work.succeed('tune trips/trip1 trips/trip2 --lane-offset 5 --out tuned.json');
    expect(JSON.parse(work.read('tuned.json'))).toMatchObject({
      version: 1,
      settings: { method: 'ommgps', laneOffsetM: 5 },
    });
    const [, heldOutM] = /held out +after +\S+ +(\S+)/.exec(stdout);
    const matched = await work.succeed('match trips/trip2 --settings tuned.json --out tuned.csv');
    const [, matchedM] = /beacons: +mean (\S+) m/.exec(matched.stdout);
    expect(Math.abs(Number(matchedM) - Number(heldOutM))).toBeLessThan(0.5);
  });

  it('follow a route that the scenario names, relative to itself', async () => {
    work.write('own/line.geojson', routeText(900));
    work.write('own/scenario.json', JSON.stringify({ version: 1, route: 'line.geojson' }));
    await work.succeed('simulate own/scenario.json --seed 3 --out own-trip');
    expect(Number(work.rows('own-trip/truth.csv')[0].lat)).toBeCloseTo(45, 3);
  });

  it('of one receiver are split where hours pass between them', async () => {
    work.write('evening.json', JSON.stringify({ ...JSON.parse(SHORT_SCENARIO), startTime: '2024-05-14T19:00:00Z' }));
    await work.succeed('simulate evening.json --out evening');
    const files = ['trips/trip1', 'evening'].map((folder) => `--obs ${folder}/drive.obs --nav ${folder}/drive.nav`);
    await work.succeed(`match ${files.join(' ')} --method raw --out both.csv`);
    await work.succeed(`match ${files[1]} --method raw --out alone.csv`);
    const fixes = (rows) => rows.map((row) => [row.time_utc, row.lon, row.lat]);
    expect(fixes(work.rows('both.csv').filter((row) => row.trip_id === 'drive-2'))).toEqual(
      fixes(work.rows('alone.csv')),
    );
  });

  it('are described by inspect', async () => {
    const { stdout } = await work.succeed('inspect trips/trip1');
    expect(stdout).toMatch(/^SIMULATED[^]*--nav .*GPS[^]*--odometer [^]*--beacons .*4 detections/);
  });
});

describe('bad input names its cause and its remedy, and loses nothing', () => {
  const GOOD = {
    obs: 'trips/trip1/drive.obs',
    nav: 'trips/trip1/drive.nav',
    odometer: 'trips/trip1/odometer.csv',
    route: 'trips/trip1/route.geojson',
  };
  const altered = (name, change) => change(work.read(GOOD[name]));

  it.each([
    ['an empty file', 'obs', () => '', /bad-obs: .*empty.*\. [A-Z].*\./],
    [
      'observations cut in the header',
      'obs',
      (text) => text.slice(0, 400),
      /bad-obs.*(ends|cut|truncated).*\. [A-Z].*\./i,
    ],
    ['a route cut short', 'route', (text) => text.slice(0, -40), /bad-route.*(ends|cut|truncated).*\. [A-Z].*\./i],
    [
      'ephemeris for another day',
      'nav',
      (text) => text.replaceAll('2024 05 14', '2024 05 21'),
      /2024-05-21.*navigation/,
    ],
    ['a route in another city', 'route', () => routeText(900), /km.*\. [A-Z].*\./],
    [
      'an odometer log of another day',
      'odometer',
      (text) => text.replaceAll('2024-05-14', '2024-05-16'),
      /odometer.*2024-05-16.*time zone/i,
    ],
  ])('%s', async (_, input, change, message) => {
    work.write(`bad-${input}`, altered(input, change));
    work.write('out/kept.csv', 'earlier result');
    const flags = Object.entries({ ...GOOD, [input]: `bad-${input}` }).map(([flag, path]) => `--${flag} ${path}`);
    const { status, stdout, stderr } = await work.ommgps(
      `match ${flags.join(' ')} --out out/kept.csv --path-out out/path.csv`,
    );
    expect([status, stdout, work.list('out'), work.read('out/kept.csv')]).toEqual([
      1,
      '',
      ['kept.csv'],
      'earlier result',
    ]);
    expect(stderr.trim().split('\n').at(-1)).toMatch(/^error: /);
    expect(stderr.trim().split('\n').at(-1)).toMatch(message);
  });
});

describe('ommgps widget', () => {
  beforeAll(() => build('widget'), BUILD_TIMEOUT_MS);

  it('copies the widget, replaces an earlier copy whole, and leaves other people’s folders alone', async () => {
    await work.succeed('widget widgets');
    work.write('widgets/ommgps/dist/stale.js', '');
    await work.succeed('widget widgets/ommgps');
    expect([work.list('widgets'), JSON.parse(work.read('widgets/ommgps/manifest.json')).name]).toEqual([
      ['ommgps'],
      'ommgps',
    ]);
    expect(work.list('widgets/ommgps/dist')).toContain('runtime');
    expect(work.list('widgets/ommgps/dist')).not.toContain('stale.js');

    work.write('projects/ommgps/notes.txt', 'mine');
    expect((await work.ommgps('widget projects')).status).toBe(1);
    expect(work.list('projects/ommgps')).toEqual(['notes.txt']);
  });
});
