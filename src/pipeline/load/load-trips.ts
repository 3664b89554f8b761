import { OmmgpsError } from '../../engine/errors';
import type { Observations } from '../../engine/gnss/observations';
import type { Trip } from '../../engine/trip';
import { optionName } from '../../formats/read-options';
import type { Recognition } from '../../formats/recognition';
import type { Job, PointSource } from '../job';
import { loadPoints, type Reading } from './sources';

const TRIP_GAP_S = 3600;

export async function loadTrack(
  source: PointSource,
  reading: Reading,
): Promise<{ trips: Trip[]; recognised: Recognition[] }> {
  const { readTrips, tripsFromPoints } = await import('../../formats/inputs/read-trips');
  return source.kind === 'files'
    ? readTrips(source.files, reading.options, reading.notify)
    : tripsFromPoints(await loadPoints(source, reading), reading.options, reading.notify);
}

/** Cuts the epochs wherever more than `gapS` pass without one. */
function splitAtGaps(whole: Observations, gapS: number): Observations[] {
  const { gpsTimeS, first } = whole;
  const starts = [...gpsTimeS.keys()].filter((epoch) => epoch === 0 || gpsTimeS[epoch] - gpsTimeS[epoch - 1] > gapS);
  if (gapS === 0 || starts.length <= 1) return [whole];
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? gpsTimeS.length;
    const [from, to] = [first[start], first[end]];
    return {
      name: whole.name,
      gpsTimeS: gpsTimeS.slice(start, end),
      first: first.slice(start, end + 1).map((signal) => signal - from),
      satellite: whole.satellite.slice(from, to),
      pseudorangeM: whole.pseudorangeM.slice(from, to),
      dopplerHz: whole.dopplerHz.slice(from, to),
      strengthDbHz: whole.strengthDbHz.slice(from, to),
    };
  });
}

/** Observation files are of one receiver. They are joined, and then split into trips by time, as a track is. */
export async function loadDrive(
  { name, observations, navigation }: Job,
  { notify, options }: Reading,
): Promise<Trip[]> {
  if (!observations?.files.length) {
    const remedy = 'Give a track (--track), or RINEX observations with their navigation file (--obs and --nav).';
    throw new OmmgpsError('missing-input', 'There are no positions to match.', remedy);
  }
  if (!navigation?.files.length) {
    const remedy = 'Add the navigation file of the same day (--nav): the receiver’s own, or the IGS daily "brdc" file.';
    throw new OmmgpsError('missing-input', 'RINEX observations need the satellites’ orbits.', remedy);
  }
  const { readNavigation, readObservations } = await import('../../formats/readers/rinex/read');
  const id = name ?? observations.files[0].name.replace(/^.*[\\/]/, '').replace(/(?<=.)\..*$/, '');
  const gapS = options.tripGapS ?? TRIP_GAP_S;
  const parts = splitAtGaps(readObservations(observations.files, notify), gapS);
  const orbits = readNavigation(navigation.files, notify);
  if (parts.length > 1) {
    const message = `Gaps of over ${gapS} s split the observations into ${parts.length} trips. To change that, set ${optionName('tripGapS')}.`;
    notify({ level: 'assumption', code: 'split-by-gap', message });
  }
  return parts.map((part, index) => ({
    id: parts.length > 1 ? `${id}-${index + 1}` : id,
    gnss: { observations: part, navigation: orbits },
  }));
}
