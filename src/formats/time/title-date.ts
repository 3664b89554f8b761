import { OmmgpsError } from '../../engine/errors';
import type { ReadOptions } from '../read-options';
import type { Table } from '../table/table';
import { resolveDates } from './dates';

/** The moment at which a report was made says nothing of its rows. */
export const ABOUT_THE_REPORT = /print|generat|creat|export|download|erstellt|\brun\b/i;
const DATE = /(?<![\d./-])(20\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]20\d\d)(?![\d./-])/g;

/** As YYYY-MM-DD, if the title names one day and leaves no doubt which. */
export function dateInTitle({ name, title = [] }: Table, { dateOrder }: ReadOptions): string | undefined {
  const texts = new Set(title.flatMap((line) => (ABOUT_THE_REPORT.test(line) ? [] : (line.match(DATE) ?? []))));
  if (texts.size !== 1) return undefined;
  try {
    const context = { file: name, columnName: '', order: dateOrder, lineOf: () => undefined, notify: () => undefined };
    const [startMs] = resolveDates([...texts], context).startsMs;
    return Number.isNaN(startMs) ? undefined : new Date(startMs).toISOString().slice(0, 10);
  } catch (error) {
    if (error instanceof OmmgpsError) return undefined;
    throw error;
  }
}
