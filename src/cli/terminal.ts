import { OmmgpsError, toErrorRecord } from '../engine/errors';
import { counted } from '../engine/counted';
import { inEnglish } from '../engine/message';
import type { Notice } from '../engine/notices';
import type { Progress } from '../pipeline/job';
import { isTerminal, STDERR, STDOUT, writeTo } from './standard-streams';

const STAGE_TEXTS: Record<Progress['stage'], string> = {
  reading: 'Reading',
  roads: 'Fetching lines',
  terrain: 'Reading terrain',
  matching: 'Matching',
  tuning: 'Trying settings',
  reporting: 'Making layers',
  saving: 'Saving',
};
/** A terminal shows one line that changes. A log gets a new line, and only now and then. */
const PROGRESS_STEP_MS = isTerminal(STDERR) ? 100 : 5000;

let progressShownMs = Date.now();
let progressOnScreen = false;

function clearProgress(): void {
  if (progressOnScreen) writeTo(STDERR, '\r\x1b[K');
  progressOnScreen = false;
}

/** Text from a user's file must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** To standard output. */
export function print(text: string): void {
  clearProgress();
  writeTo(STDOUT, `${printable(text).replace(/\n$/, '')}\n`);
}

function printAside(text: string): void {
  clearProgress();
  writeTo(STDERR, `${printable(text)}\n`);
}

function timeLeftText(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function progressText({ stage, done, total, rows, remainingS }: Progress): string {
  const about = stage === 'reading' ? 'about ' : '';
  const ofRows = rows && `: ${inEnglish({ count: rows.done })} of ${about}${counted(rows.total, 'row')}`;
  const left = remainingS === undefined ? '' : `, about ${timeLeftText(remainingS)} left`;
  return `${STAGE_TEXTS[stage]}${ofRows ?? (total > 1 ? `: ${done} of ${total}` : '')}${left}...`;
}

export function reportProgress(progress: Progress): void {
  if (Date.now() - progressShownMs < PROGRESS_STEP_MS) return;
  progressShownMs = Date.now();
  const text = progressText(progress);
  progressOnScreen = isTerminal(STDERR);
  writeTo(STDERR, progressOnScreen ? `\r\x1b[K${text}` : `${text}\n`);
}

export function reportNotice({ level, message, file, tripId }: Notice): void {
  const places = [file, tripId === undefined ? undefined : `trip ${tripId}`];
  const unnamed = places.filter((place) => place !== undefined && !message.toLowerCase().includes(place.toLowerCase()));
  printAside([level === 'info' ? 'note' : level, ...unnamed, message].join(': '));
}

export function reportFailure(error: unknown): void {
  if (error instanceof OmmgpsError) return printAside(`error: ${error.message}`);
  printAside(`error: ${OmmgpsError.fromRecord(toErrorRecord(error)).message}`);
  if (error instanceof Error && error.stack) printAside(error.stack);
}
