import { msg } from '../../engine/message';
import type { Question } from './decide';
import { tryReading, unlessRefused, type Inquiry } from './inquiry';
import { spreadRows } from './sample';

const PRIOR_OF_UTC = 1.3;
const MISFIT_OUT_OF_SERVICE = 10;
const GLANCE_ROWS = 200;

/** Whether times that state no zone are UTC or the timetable's own: vehicles run when it says that they do. */
export async function whichZone(inquiry: Inquiry): Promise<Question | undefined> {
  const { rows } = inquiry.parser;
  const plain = await unlessRefused(tryReading(inquiry));
  const hours = plain?.times?.zoneIsAssumed && plain.times.isDated ? await inquiry.witnesses.hours?.() : undefined;
  const local = hours && (await unlessRefused(tryReading(inquiry, { timeZone: hours.zone })));
  if (!plain || !hours || !local) return undefined;
  const timed = spreadRows(rows.rowCount, GLANCE_ROWS).filter((row) => !Number.isNaN(plain.timeMs[row]));
  if (timed.every((row) => plain.timeMs[row] === local.timeMs[row])) return undefined;
  const tripIds = rows.columns[plain.series.trip ?? -1] ?? [];
  const [asUtc, asLocal] = [plain, local].map(({ timeMs }) => {
    const idle = timed.filter((row) => !hours.isInService(timeMs[row], String(tripIds[row]).trim()));
    return (MISFIT_OUT_OF_SERVICE * idle.length) / timed.length;
  });
  return {
    code: 'time-zone',
    rivals: [
      { options: { timeZone: 'UTC' }, label: msg`UTC`, prior: PRIOR_OF_UTC, misfit: asUtc },
      { options: { timeZone: hours.zone }, label: msg`the timetable’s ${hours.zone}`, prior: 0, misfit: asLocal },
    ],
    asks: () => false,
    took: (taken, other) => msg`The times state no zone, and were read as ${taken}, not as ${other}.`,
  };
}
