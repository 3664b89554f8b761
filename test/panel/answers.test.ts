import { usualUnits } from '../../src/panel/text/units';
import { numbersOf, sumOf, textsOf } from '../../src/panel/results/cells';
import { diagramOf, linesAmong } from '../../src/panel/results/diagram/trajectories';
import { choicesOf, rowsPassing } from '../../src/panel/results/filter';
import { leadOf, lowestRows, missedStreetsOf, serviceCountsOf } from '../../src/panel/results/reports/answers';
import { LayerBuilder } from '../../src/reports/layer-builder';
import { LAYER_SPECS } from '../../src/reports/specs';
import { fleetSampleJob, runJob, type JobResult } from '../../src/pipeline';

describe('the simulated fleet', () => {
  let result: JobResult;
  beforeAll(async () => void (result = await runJob(await fleetSampleJob())), 120_000);

  it('leads with its timetable, unless raw signals were given', () => {
    expect([leadOf(result, false), leadOf(result, true)]).toEqual(['stops', 'positions']);
  });

  it('has the same calls on time in the figures, on the map and in the stop times, under every filter', () => {
    const { stop_performance: stops, stop_times: calls } = result.layers;
    const [routes, directions, periods] = (['route_id', 'direction_id', 'period'] as const).map((field) => [
      '',
      ...choicesOf(result, field),
    ]);
    expect([routes, directions, periods].map(({ length }) => length)).toEqual([3, 3, 3]);
    const filters = routes.flatMap((route_id) =>
      directions.flatMap((direction_id) => periods.map((period) => ({ route_id, direction_id, period }))),
    );
    for (const filter of filters) {
      const onMap = sumOf(rowsPassing(result, 'stop_performance', filter), numbersOf(stops!, 'on_time'));
      const listed = rowsPassing(result, 'stop_times', filter).map(textsOf(calls!, 'punctuality'));
      expect(onMap).toBeGreaterThan(0);
      expect([serviceCountsOf(result, filter).on_time, listed.filter((one) => one === 'on_time').length]).toEqual([
        onMap,
        onMap,
      ]);
    }
  });

  it('has a diagram for each route and direction, in which no bus goes backwards', () => {
    const calls = result.layers.stop_times!;
    const lines = linesAmong(calls, rowsPassing(result, 'stop_times', {}));
    expect(lines).toHaveLength(4);
    for (const trip of lines.flatMap(({ rows }) => diagramOf(calls, rows).trips)) {
      const alongM = trip.map((call) => call.alongM);
      expect(alongM).toEqual([...alongM].sort((a, b) => a - b));
    }
  });
});

it('ranks only what rests on several trips, if anything does', () => {
  const [values, trips] = [
    [0, 40, NaN, 20],
    [1, 5, 9, 3],
  ];
  expect(
    lowestRows(
      [0, 1, 2, 3],
      (row) => values[row],
      (row) => trips[row],
    ),
  ).toEqual([3, 1]);
  expect(
    lowestRows(
      [0, 2],
      (row) => values[row],
      (row) => trips[row],
    ),
  ).toEqual([0]);
});

it('takes the units of the ArcGIS profile, or else of the locale’s country', () => {
  expect([usualUnits('metric', ['en-US']), usualUnits('english', ['de-DE'])]).toEqual(['metric', 'us']);
  expect([usualUnits(null, ['en', 'en-US']), usualUnits(null, ['fr-CA', 'en-US'])]).toEqual(['us', 'metric']);
});

it('does not call a street missed that may have been driven', () => {
  const coverage = new LayerBuilder(LAYER_SPECS.coverage);
  for (const [road_name, passes, left_out] of [
    ['Served', 1, 0],
    ['Unsure', 0, 2],
    ['Missed', 0, 0],
  ] as const)
    coverage.addLine({ road_name, passes, left_out, length_m: 100 }, [Float64Array.of(4, 50, 4.001, 50)]);
  expect(missedStreetsOf(coverage.build()).map(({ name }) => name)).toEqual(['Missed']);
});
