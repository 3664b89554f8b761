import type { Notify } from '../../engine/notices';
import { mergeOptions, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import type { Rows } from '../table/rows';
import { TrackParser } from '../tracks/track-parser';
import { whichDateOrder, whichEpoch } from './dates';
import { whichDayStart } from './day-start';
import { decide, isOpen, type Question, type Rival } from './decide';
import { preview, type Inquiry, type Witnesses } from './inquiry';
import { whichOdometer } from './odometers';
import { whichPositions } from './positions';
import { sampleOf } from './sample';
import { whichTime } from './times';
import { whichVehicle } from './vehicles';
import { whichZone } from './zone';

type Pose = (inquiry: Inquiry, notify: Notify) => Promise<Question<Rival> | undefined>;

export interface Verdict {
  /** Only what the evidence settled, to be laid over the options that were given. */
  options: ReadOptions;
  passedOver: NonNullable<Recognition['passedOver']>;
}

/** Each answer is evidence for the next question. */
const OF_COLUMNS: Pose[] = [whichPositions, whichVehicle, whichTime, whichEpoch];
/** A sample could miss the one midnight or outage that settles these. */
const OF_ALL_ROWS: Pose[] = [whichDateOrder, whichDayStart, whichZone, whichOdometer];

async function answer(poses: Pose[], start: Inquiry, notify: Notify, verdict: Verdict): Promise<Verdict> {
  for (const pose of poses) {
    const inquiry = { ...start, options: mergeOptions(start.options, verdict.options) };
    const question = await pose(inquiry, notify);
    if (!question) continue;
    const court = { file: start.parser.rows.name, notify, preview: (rival: ReadOptions) => preview(inquiry, rival) };
    const [best, ...others] = await decide(question, court);
    const worthNaming = others.filter(
      (rival, i) => (i === 0 && isOpen(question)) || rival === question.rivals[0] || question.namesAll,
    );
    verdict = {
      options: mergeOptions(verdict.options, best.options),
      passedOver: [...verdict.passedOver, ...worthNaming.map(({ label, options }) => ({ label, options }))],
    };
  }
  return verdict;
}

function onSample(inquiry: Inquiry): Inquiry {
  const { rows, taken } = inquiry.parser;
  const sample = sampleOf(rows);
  return sample === rows ? inquiry : { ...inquiry, parser: new TrackParser(sample, taken) };
}

/** The columns of a track's positions, vehicles and times. */
export function settleColumns(inquiry: Inquiry, notify: Notify): Promise<Verdict> {
  return answer(OF_COLUMNS, onSample(inquiry), notify, { options: {}, passedOver: [] });
}

/** Everything about a track that names leave open. */
export async function settleTrack(inquiry: Inquiry, notify: Notify): Promise<Verdict> {
  return answer(OF_ALL_ROWS, inquiry, notify, await settleColumns(inquiry, notify));
}

/** The options with the times settled, for a table that is not a track. `taken` are columns that are something else. */
export async function settleTimes(
  rows: Rows,
  taken: number[],
  { options, witnesses = {} }: { options: ReadOptions; witnesses?: Witnesses },
  notify: Notify,
): Promise<ReadOptions> {
  // Trip fields that are meant for a track may be missing here.
  const inquiry = { parser: new TrackParser(rows, taken), options: { ...options, tripFields: undefined }, witnesses };
  const columns = await answer([whichTime, whichEpoch], onSample(inquiry), notify, { options: {}, passedOver: [] });
  return mergeOptions(options, (await answer([whichDateOrder, whichDayStart], inquiry, notify, columns)).options);
}
