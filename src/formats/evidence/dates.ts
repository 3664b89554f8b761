import { OmmgpsError } from '../../engine/errors';
import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import type { ReadOptions } from '../read-options';
import { hasWord, namedColumns } from '../table/find-column';
import { sampledQuantile } from '../table/statistics';
import { sampleCells } from '../table/table';
import { resolveDates } from '../time/dates';
import { EPOCHS, originInName, UNIT_WORDS } from '../time/numeric';
import { parseStamp } from '../time/stamp';
import { isOpen, type Question, type Rival } from './decide';
import { preview, tryReading, unlessRefused, type Inquiry, type Period } from './inquiry';

/** A reading that puts the table's usual row at this moment. */
interface Dating extends Rival {
  timeMs: number;
}

const EPOCH_PRIORS = { gps: 2.1, apple: 2.1, fit: 3.2 };
const PRIOR = { namedGps: -0.5, namedUnix: 3, finerThanSeconds: 2 };
/** GPS was complete in 1995, and logs are scarcer the older they are. */
const ERAS = [
  { beforeYear: 1995, misfit: 5 },
  { beforeYear: 2005, misfit: 2.5 },
  { beforeYear: 2015, misfit: 1 },
];
const MISFIT = { future: 12, missesWitnesses: 10 };
/** Wider than any zone, or a service day. */
const MARGIN_MS = 2 * DAY_MS;

function eraMisfit(timeMs: number): number {
  if (timeMs > Date.now() + 30 * DAY_MS) return MISFIT.future;
  return ERAS.find(({ beforeYear }) => timeMs < Date.UTC(beforeYear, 0))?.misfit ?? 0;
}

/** The days that the user, the table's other columns, its title and the file's name write out beyond doubt. */
function writtenDays({ parser: { rows }, options }: Inquiry, time: number | undefined): Period[] {
  const named = [...namedColumns(rows, 'date'), ...namedColumns(rows, 'time')].map(({ column }) => column);
  const texts = rows.columns
    .flatMap((cells, column) =>
      sampleCells(column === time ? [] : cells, 10).filter(
        (cell) => named.includes(column) || /\d:\d/.test(String(cell)),
      ),
    )
    .map((cell) => parseStamp(String(cell))?.dateText ?? '')
    .concat([rows.name, ...(rows.title ?? [])].flatMap((text) => /(?<!\d)20\d\d-?[01]\d-?[0-3]\d/.exec(text) ?? []))
    .concat(options.startDate ?? [])
    .filter((text) => /^20\d\d(\D|\d{4}$)/.test(text));
  const context = { file: rows.name, columnName: '', lineOf: () => undefined, notify: () => undefined };
  return resolveDates(texts, context).startsMs.map((startMs) => ({ startMs, endMs: startMs + DAY_MS }));
}

/** The table's own dates are heard first, and other files only if that leaves a doubt. */
async function weighByWitnesses(question: Question<Dating>, inquiry: Inquiry, time?: number): Promise<void> {
  const holds = ({ startMs, endMs }: Period, { timeMs }: Dating): boolean =>
    timeMs > startMs - MARGIN_MS && timeMs < endMs + MARGIN_MS;
  const weigh = (given: Period[]): void => {
    // Two files of bare numbers that agree as they stand may both count from another epoch.
    const periods = given.filter((period) => !period.isGuess || !holds(period, question.rivals[0]));
    for (const rival of question.rivals)
      if (!periods.some((period) => holds(period, rival))) rival.misfit += MISFIT.missesWitnesses;
  };
  weigh(writtenDays(inquiry, time));
  if (isOpen(question)) weigh((await inquiry.witnesses.periods?.()) ?? []);
}

/** What a count of seconds starts from. Its size allows several epochs, ten or more years apart. */
export async function whichEpoch(inquiry: Inquiry): Promise<Question<Dating> | undefined> {
  const { rows } = inquiry.parser;
  // A layer's dates count from 1970 by definition.
  if (inquiry.options.timeUnit || /layer|Esri/.test(rows.format)) return undefined;
  const { times } = (await unlessRefused(tryReading(inquiry))) ?? {};
  const [timeUnit, time] = [times?.reading.timeUnit, times?.columns.time];
  const isPlainCount =
    times?.isDated && times.zone === 'UTC' && (times.columns.date ?? times.columns.gpsWeek) === undefined;
  if (!isPlainCount || time === undefined || !timeUnit || EPOCHS[timeUnit]) return undefined;
  if (originInName(rows.names[time]) !== undefined) return undefined;
  const unixMs = sampledQuantile(times.timeMs, 0.5);
  if (inquiry.options.startDate && Math.abs(unixMs - Date.parse(inquiry.options.startDate)) < 366 * DAY_MS)
    return undefined;

  const dating = (options: ReadOptions, words: Dating['label'], timeMs: number, prior: number): Dating => {
    const label = msg`${words} (${new Date(timeMs).toISOString().slice(0, 10)})`;
    return { options, label, timeMs, prior, misfit: eraMisfit(timeMs) };
  };
  const against = hasWord(rows, time, /^(unix|posix|epoch|utc)/) ? PRIOR.namedUnix : 0;
  const others = (['gps', 'apple', ...(timeUnit === 's' ? (['fit'] as const) : [])] as const).map((unit) => {
    const isNamed = unit === 'gps' && hasWord(rows, time, /^gps/);
    const named = isNamed ? PRIOR.namedGps : timeUnit === 's' ? 0 : PRIOR.finerThanSeconds;
    const timeMs = unixMs + (EPOCHS[unit]?.originMs ?? 0);
    return dating({ timeUnit: unit }, UNIT_WORDS[unit], timeMs, EPOCH_PRIORS[unit] + against + named);
  });
  const question: Question<Dating> = {
    code: 'time-epoch',
    rivals: [dating({ timeUnit }, msg`${UNIT_WORDS[timeUnit]} since 1970`, unixMs, 0), ...others],
    took: (taken, other) => msg`Column ${rows.names[time]} was read as ${taken}, not as ${other}.`,
  };
  await weighByWitnesses(question, inquiry, time);
  return question;
}

/** Whether 03/04 is in March or April, where the column itself does not show. If nothing else does, the user is asked. */
export async function whichDateOrder(inquiry: Inquiry): Promise<Question<Dating> | undefined> {
  const doubt = await inquiry.parser.parse(inquiry.options).then(
    () => undefined,
    (error: unknown) => error,
  );
  if (!(doubt instanceof OmmgpsError) || !doubt.answers) return undefined;
  const rivals: Dating[] = [];
  for (const { label, options } of doubt.answers) {
    const timeMs = sampledQuantile((await tryReading(inquiry, options)).timeMs, 0.5) + HOUR_MS;
    rivals.push({ label, options, timeMs, prior: 0, misfit: 0 });
  }
  const question: Question<Dating> = {
    code: 'date-order',
    rivals,
    took: (taken, other) => msg`The dates were read as ${taken}, not as ${other}.`,
  };
  await weighByWitnesses(question, inquiry);
  if (!isOpen(question)) return question;
  for (const answer of doubt.answers) answer.rows = await preview(inquiry, answer.options);
  throw doubt;
}
