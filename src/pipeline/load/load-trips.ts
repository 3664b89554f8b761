import { OmmgpsError } from '../../engine/errors';
import type { Observations } from '../../engine/gnss/observations';
import { aside, msg } from '../../engine/message';
import { inputControl } from '../../engine/settings/inputs';
import { notice } from '../../engine/notices';
import type { Trip } from '../../engine/trip';
import { readControl } from '../../formats/read-options';
import type { Recognition } from '../../formats/recognition';
import { isLarge, PART_BYTES, readWhole } from '../../formats/streamed/streamed-file';
import type { Job, PointSource, StreamSource } from '../job';
import { loadPoints, type Reading } from './sources';
import type { LargeTrack } from './trip-parts';

const TRIP_GAP_S = 3600;

/** Undefined for a track that is to be read whole. */
export async function openIfLarge(source: Job['track'], reading: Reading): Promise<LargeTrack | undefined> {
  const { partBytes = PART_BYTES } = reading.host;
  if (source?.kind !== 'stream' || !isLarge(source.files, partBytes)) return undefined;
  const { openLargeTrack } = await import('./large/large-track');
  return openLargeTrack(source.files, reading, partBytes);
}

export async function loadTrack(
  source: PointSource | StreamSource,
  reading: Reading,
): Promise<{ trips: Trip[]; recognised: Recognition[] }> {
  const { options, notify, witnesses } = reading;
  const { readTrips, tripsFromPoints } = await import('../../formats/inputs/read-trips');
  if (source.kind === 'files') return readTrips(source.files, options, notify, witnesses);
  if (source.kind !== 'stream') return tripsFromPoints(await loadPoints(source, reading), options, notify, witnesses);
  return readTrips(await readWhole(source.files), options, notify, witnesses);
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
    const remedy = msg`Give a track ${aside(inputControl('track'))}, or RINEX observations with their navigation file ${{ commandLine: msg`(${inputControl('observations')} and ${inputControl('navigation')})` }}.`;
    throw new OmmgpsError('missing-input', msg`There are no positions to match.`, remedy);
  }
  if (!navigation?.files.length) {
    const remedy = msg`Add the navigation file of the same day ${aside(inputControl('navigation'))}: the receiver’s own, or the IGS daily "brdc" file.`;
    throw new OmmgpsError('missing-input', msg`RINEX observations need the satellites’ orbits.`, remedy);
  }
  const { readNavigation, readObservations } = await import('../../formats/readers/rinex/read');
  const id = name ?? observations.files[0].name.replace(/^.*[\\/]/, '').replace(/(?<=.)\..*$/, '');
  const gapS = options.tripGapS ?? TRIP_GAP_S;
  const parts = splitAtGaps(readObservations(observations.files, notify), gapS);
  const orbits = readNavigation(navigation.files, notify);
  if (parts.length > 1) {
    const message = msg`Gaps of over ${gapS} s split the observations into ${parts.length} trips. To change that, set ${readControl('tripGapS')}.`;
    notify(notice('assumption', 'split-by-gap', message));
  }
  return parts.map((part, index) => ({
    id: parts.length > 1 ? `${id}-${index + 1}` : id,
    gnss: { observations: part, navigation: orbits },
  }));
}
