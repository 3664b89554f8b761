import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { toEcef } from '../../engine/geodesy/ellipsoid';
import type { KeplerEphemeris } from '../../engine/gnss/navigation';
import { Orbits } from '../../engine/gnss/orbits';
import { LIGHT_MPS } from '../../engine/gnss/systems';
import type { Geoid } from '../../engine/ground';
import type { BusState, Journey } from '../bus/journey';
import { Random } from '../random';
import type { Scenario } from '../scenario';
import { Buildings } from '../town/buildings';
import { placeCovers } from '../town/furniture';
import type { Land } from '../town/land';
import type { Town } from '../town/streets';
import { ANTENNA_HEIGHT_M, Canyon, WAVELENGTH_M, type Ray } from './canyon';
import { Channel } from './channel';
import { SATELLITE_COUNT } from './constellation';
import { sight, type Antenna } from './sighting';

/** The receiver steps its clock by a millisecond to keep it near GPS time. */
const CLOCK_STEP_S = 1e-3;

export interface SatelliteReading {
  satellite: number;
  pseudorangeM: number;
  dopplerHz: number;
  strengthDbHz: number;
}

export interface Epoch {
  /** By the receiver's clock. */
  gpsTimeS: number;
  measurements: SatelliteReading[];
}

export interface World {
  scenario: Scenario;
  town: Town;
  land: Land;
  geoid: Geoid;
  journey: Journey;
  startGpsS: number;
  ephemerides: KeplerEphemeris[];
}

function antennaOf({ town, land, geoid }: World, bus: BusState, gpsTimeS: number): Antenna {
  const { lonDeg, latDeg } = town.plane.toLonLat(bus.point);
  const heightM = land.trueHeightM(bus.point) + geoid(lonDeg, latDeg) + ANTENNA_HEIGHT_M;
  return { gpsTimeS, place: { lonDeg, latDeg, heightM }, position: toEcef(lonDeg, latDeg, heightM) };
}

/** A level vector in the axes of a street. */
function inStreetAxes(east: number, north: number, streetRad: number): Omit<Ray, 'up'> {
  const [cos, sin] = [Math.cos(streetRad), Math.sin(streetRad)];
  return { along: east * cos + north * sin, left: north * cos - east * sin };
}

/** What the receiver on the bus records. As with a real one, an epoch without satellites leaves no record. */
export function record(world: World, seed: number): Epoch[] {
  const { scenario, town, journey, startGpsS } = world;
  const random = new Random(seed, 'receiver');
  const orbits = new Orbits(world.ephemerides);
  const buildings = new Buildings(town.driven, scenario);
  const covers = placeCovers(town.driven, scenario);
  // The day's atmosphere, and each satellite's orbit and clock, are not quite as the broadcast models say.
  const ionosphereScale = random.between(0.8, 1.2);
  const troposphereScale = random.between(0.97, 1.03);
  const satellites = Array.from({ length: SATELLITE_COUNT }, (_, index) => ({
    satellite: index + 1,
    channel: new Channel(new Random(seed, `channel ${index}`)),
    broadcastErrorM: random.normal(0.4),
    powerDb: random.normal(1),
  }));
  const clockStartS = random.between(-CLOCK_STEP_S / 2, CLOCK_STEP_S / 2);
  const clockDrift = random.normal(2e-7);

  const epochs = journey.timesS(scenario.receiver.intervalS).map((timeS): Epoch => {
    const freeClockS = clockStartS + clockDrift * timeS;
    const clockS = freeClockS - CLOCK_STEP_S * Math.round(freeClockS / CLOCK_STEP_S);
    const bus = journey.stateAt(timeS);
    const antenna = antennaOf(world, bus, startGpsS + timeS - clockS);
    const inView = satellites
      .map((entry) => {
        const arc = orbits.arcAt(entry.satellite, antenna.gpsTimeS);
        return { entry, sighting: arc && sight(arc, antenna, town.plane) };
      })
      .flatMap(({ entry, sighting }) => (sighting ? [{ entry, sighting }] : []))
      .sort((a, b) => b.sighting.up - a.sighting.up);

    const streetRad = town.driven.line.headingRad(bus.measureM);
    const centre = town.driven.line.pointAt(bus.measureM);
    const { left: leftM } = inStreetAxes(bus.point.eastM - centre.eastM, bus.point.northM - centre.northM, streetRad);
    const heading = inStreetAxes(Math.cos(bus.headingRad), Math.sin(bus.headingRad), streetRad);
    const canyon = new Canyon(buildings, bus.measureM, leftM);
    const cover = covers.find(({ fromM, toM }) => bus.measureM >= fromM && bus.measureM < toM);

    const measurements: SatelliteReading[] = [];
    inView.forEach(({ entry, sighting }, rank) => {
      const { along, left } = inStreetAxes(sighting.east, sighting.north, streetRad);
      const arrivals = cover && rank >= cover.satellites ? [] : canyon.arrivals({ along, left, up: sighting.up });
      // A patch antenna gains towards the zenith.
      const openSkyDbHz = 41 + 9 * Math.sqrt(sighting.up) + entry.powerDb;
      const reading = entry.channel.track(timeS, openSkyDbHz, arrivals, bus.speedMps);
      if (!reading) return;
      const { from } = reading.arrival;
      const closingMps = bus.speedMps * (from.along * heading.along + from.left * heading.left);
      const atmosphereM = ionosphereScale * sighting.ionosphereM + troposphereScale * sighting.troposphereM;
      measurements.push({
        satellite: entry.satellite,
        pseudorangeM: sighting.rangeM + LIGHT_MPS * clockS + atmosphereM + entry.broadcastErrorM + reading.errorM,
        dopplerHz: -(sighting.rangeRateMps - closingMps + LIGHT_MPS * clockDrift + reading.rateErrorMps) / WAVELENGTH_M,
        strengthDbHz: Math.round(reading.strengthDbHz + scenario.receiver.strengthOffsetDb),
      });
    });
    return { gpsTimeS: startGpsS + timeS, measurements: measurements.sort((a, b) => a.satellite - b.satellite) };
  });
  const heard = epochs.filter(({ measurements }) => measurements.length > 0);
  if (heard.length > 0) return heard;
  const remedy = msg`Lower town.buildingHeightM or receiver.intervalS, or raise town.streetWidthM.`;
  throw new OmmgpsError('bad-setting', msg`In this scenario the receiver never hears a satellite.`, remedy);
}
