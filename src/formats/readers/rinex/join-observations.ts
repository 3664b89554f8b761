import { OmmgpsError } from '../../../engine/errors';
import type { Observations } from '../../../engine/gnss/observations';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { ObservationList } from './observation-list';

/** Output times are in milliseconds, so epochs closer than this are one. */
const SAME_EPOCH_S = 0.0005;
/** Two conversions of one log may smooth the code differently, but not by this much. */
const SAME_RANGE_M = 30;

function isInOrder({ gpsTimeS }: Observations): boolean {
  return gpsTimeS.every((timeS, epoch) => epoch === 0 || timeS - gpsTimeS[epoch - 1] > SAME_EPOCH_S);
}

/** Puts one receiver's files in time order. Epochs that repeat become one, with the satellites of all. */
export function joinObservations(parts: Observations[], notify: Notify): Observations {
  if (parts.length === 1 && isInOrder(parts[0])) return parts[0];
  const name = parts.map((part) => part.name).join(', ');
  const epochs = parts.flatMap((part) => Array.from(part.gpsTimeS, (timeS, epoch) => ({ part, epoch, timeS })));
  epochs.sort((a, b) => a.timeS - b.timeS);

  const list = new ObservationList();
  let open = epochs[0];
  for (const current of epochs) {
    const { part, epoch, timeS } = current;
    if (timeS - open.timeS > SAME_EPOCH_S) {
      list.closeEpoch(open.timeS);
      open = current;
    }
    for (let row = part.first[epoch]; row < part.first[epoch + 1]; row++) {
      const knownM = list.rangeOf(part.satellite[row]);
      if (knownM === undefined) {
        list.add(part.satellite[row], part.pseudorangeM[row], part.dopplerHz[row], part.strengthDbHz[row]);
      } else if (part !== open.part && Math.abs(knownM - part.pseudorangeM[row]) > SAME_RANGE_M) {
        const problem = msg`${open.part.name} and ${part.name} hold different ranges for the same moment, so they come from two receivers.`;
        throw new OmmgpsError(
          'ambiguous',
          problem,
          msg`Give the files of one vehicle at a time, without a base station’s.`,
        );
      }
    }
  }
  list.closeEpoch(open.timeS);

  const repeats = epochs.length - list.gpsTimeS.length;
  if (repeats > 0) {
    const message = msg`${repeats} of ${epochs.length} epochs repeat the time of another, and were merged with it.`;
    notify(notice('info', 'repeated-epochs', message, { file: name }));
  }
  return list.finish(name);
}
