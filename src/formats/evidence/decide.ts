import { OmmgpsError, type Answer } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { optionsTo, type ReadOptions } from '../read-options';

/**
 * One way to read a table. Both costs are roughly natural logarithms of odds against it: 1 is a hint, and 3 is about
 * twenty to one.
 */
export interface Rival {
  options: ReadOptions;
  label: Message;
  /** What names and custom hold against it. */
  prior: number;
  /** What the data holds against it. */
  misfit: number;
}

/** The codes of the notices that tell of a decision. */
export const VERDICT_CODES = [
  'axis-order',
  'coordinate-columns',
  'trip-fields',
  'time-column',
  'time-epoch',
  'date-order',
  'service-date',
  'odometer-column',
];

export interface Question<Kind extends Rival = Rival> {
  /** Of the notice, if one is due: one of `VERDICT_CODES`. */
  code: string;
  /** The first is the one that a reader who trusts names would take. */
  rivals: Kind[];
  /** True when each rival is a column that the user can see in the file, and may wonder about. */
  namesAll?: boolean;
  /** False when two rivals come to the same thing. */
  differ?(a: Kind, b: Kind): boolean;
  /** Whether a tie between two rivals stops the reading. Otherwise it is a warning. */
  asks?(a: Kind, b: Kind): boolean;
  /** True for a winner that shows the file's own labels to be wrong, which is worth a note however clear it is. */
  overrules?(winner: Kind): boolean;
  /** Says that one reading was taken and not another. */
  took(taken: Message, other: Message): Message;
}

/** The winner's lead over the next rival: below these it is a tie, a close call, and a guess. */
const [TIE, CLOSE, CONFIRMED] = [0.5, 1.2, 2.5];

function ranked<Kind extends Rival>({ rivals, differ }: Question<Kind>): Kind[] {
  const [best, ...rest] = rivals.toSorted((a, b) => a.prior + a.misfit - b.prior - b.misfit);
  return [best, ...rest.filter((rival) => differ?.(best, rival) ?? true)];
}

function leadOf([best, next]: Rival[]): number {
  return next ? next.prior + next.misfit - best.prior - best.misfit : Infinity;
}

/** True while more evidence is worth fetching. */
export function isOpen<Kind extends Rival>(question: Question<Kind>): boolean {
  return leadOf(ranked(question)) < CONFIRMED;
}

export interface Court {
  file: string;
  notify: Notify;
  /** The first rows as a rival would read them. */
  preview(options: ReadOptions): Promise<Answer['rows']>;
}

async function ask(both: Rival[], { file, preview }: Court): Promise<never> {
  const answers: Answer[] = [];
  for (const { label, options } of both) answers.push({ label, options, rows: await preview(options) });
  const [first, second] = both;
  throw new OmmgpsError(
    'ambiguous',
    msg`The data fits two readings: ${first.label}, or ${second.label}.`,
    msg`For the first, set ${optionsTo(first.options)}. For the second, set ${optionsTo(second.options)}.`,
    { file, answers },
  );
}

/**
 * The rivals that differ, with the winner first. A tie is a question and a narrow lead is a notice. A clear lead needs
 * neither.
 */
export async function decide<Kind extends Rival>(question: Question<Kind>, court: Court): Promise<Kind[]> {
  const order = ranked(question);
  const [best, next] = order;
  const lead = leadOf(order);
  if (lead < TIE && (question.asks?.(best, next) ?? true))
    await ask(
      question.rivals.filter((rival) => rival === best || rival === next),
      court,
    );
  const other = lead < CONFIRMED ? next : question.overrules?.(best) && question.rivals[0];
  if (other) {
    const level = lead < CLOSE ? 'warning' : lead < CONFIRMED ? 'assumption' : 'info';
    const text = msg`${question.took(best.label, other.label)} To change that, set ${optionsTo(other.options)}.`;
    court.notify(notice(level, question.code, text, { file: court.file }));
  }
  return order;
}
