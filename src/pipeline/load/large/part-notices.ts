import { joined, msg } from '../../../engine/message';
import { notice, type Notice, type Notify } from '../../../engine/notices';
import { VERDICT_CODES } from '../../../formats/evidence/decide';
import type { Recognition, RowCounts } from '../../../formats/recognition';
import type { Table } from '../../../formats/table/table';
import { reportCounts } from '../../../formats/tracks/report';

/** These are counted over all parts, and said at the end. */
const COUNTED = ['rows-without-fix', 'rows-at-zero', 'rows-out-of-order', 'repeated-times', 'rows-without-time'];
/** A part's header is ours, and the file's own has been spoken of. */
const OF_OUR_HEADER = 'title-rows';
const MOST_TOLD_PER_CODE = 3;

/** Makes one account of what the reader says about each part of a large input. */
export class PartNotices {
  private readonly totals = new Map<string, Recognition>();
  private readonly told = new Map<string, Set<string>>();

  constructor(private readonly listener: Notify) {}

  /** For each file, as far as it has been read. */
  get recognised(): Recognition[] {
    return [...this.totals.values()];
  }

  readonly notify: Notify = (said) => {
    const { level, code, message, text = message } = said;
    const told = this.told.get(code) ?? new Set();
    const most = level === 'warning' ? MOST_TOLD_PER_CODE : 1;
    if (COUNTED.includes(code) || code === OF_OUR_HEADER || told.has(message) || told.size >= most) return;
    this.told.set(code, told.add(message));
    if (level === 'assumption') return this.listener(said);
    this.listener(notice(level, code, joined([msg`In a part of the file:`, text]), { file: said.file }));
  };

  /** The guesses made on the sample hold for all of the input. Its other findings come again with their parts. */
  readonly notifyOfSample = (said: Notice): void => {
    if (VERDICT_CODES.includes(said.code)) this.listener(said);
    else if (said.level === 'assumption') this.notify(said);
  };

  count(recognised: Recognition[]): void {
    for (const part of recognised) {
      const total = this.totals.get(part.file);
      if (!total) {
        this.totals.set(part.file, { ...part, counts: { ...part.counts } });
        continue;
      }
      total.rowCount += part.rowCount;
      total.tripCount += part.tripCount;
      for (const name of Object.keys(part.counts) as (keyof RowCounts)[]) total.counts[name] += part.counts[name];
    }
  }

  finish(): void {
    for (const { file, rowCount, counts } of this.totals.values())
      reportCounts({ name: file, rowCount } as Table, counts, this.listener, 'kept');
  }
}
