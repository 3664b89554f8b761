import { OmmgpsError } from '../../src/engine/errors';
import { DEFAULT_SCENARIO, parseScenario } from '../../src/simulator/scenario';

describe('parseScenario', () => {
  it('fills in what is left out, inside groups too', () => {
    expect(parseScenario({ version: 1 })).toEqual(DEFAULT_SCENARIO);
    const { town, laneOffsetM } = parseScenario({ version: 1, laneOffsetM: -2, town: { beacons: 4 } });
    expect(laneOffsetM).toBe(-2);
    expect(town).toEqual({ ...DEFAULT_SCENARIO.town, beacons: 4 });
  });

  it.each([
    [[], /no "version"/],
    [{}, /no "version"/],
    [{ version: 2 }, /has version 2.*reads version 1/],
    [{ version: 1, colour: 'red' }, /no field "colour".*laneOffsetM/],
    [{ version: 1, bus: { speed: 3 } }, /no field "bus.speed".*topSpeedMps/],
    [{ version: 1, bus: 3 }, /"bus" cannot be 3.*an object/],
    [{ version: 1, town: { latDeg: 91 } }, /"town.latDeg" cannot be 91.*-80 to 80/],
    [{ version: 1, town: { beacons: 1.5 } }, /"town.beacons" cannot be 1.5.*whole number/],
    [{ version: 1, receiver: { reportsStrength: 'no' } }, /cannot be "no".*true or false/],
    [{ version: 1, startTime: '2024-05-14 09:00' }, /"startTime".*with its zone/],
  ])('names the fault and the remedy in %j', (json, message) => {
    expect(() => parseScenario(json)).toThrow(OmmgpsError);
    expect(() => parseScenario(json)).toThrow(message);
  });
});
