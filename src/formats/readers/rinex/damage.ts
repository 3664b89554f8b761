import { OmmgpsError } from '../../../engine/errors';
import { msg, type Message } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { COPY_AGAIN } from './header';
import type { LineCursor } from './lines';

/** What could not be read in one file. The rest is still worth having, so this becomes a warning where it can. */
export class Damage {
  private firstLine = 0;
  private cutLine = 0;
  private count = 0;
  private inDamage = false;

  constructor(private readonly lines: LineCursor) {}

  /** Notes an unreadable record at the current line. A run of them counts once. */
  note(): void {
    if (this.inDamage) return;
    this.inDamage = true;
    if (this.lines.isLast) {
      this.cutLine = this.lines.number;
    } else {
      this.firstLine ||= this.lines.number;
      this.count++;
    }
  }

  /** Notes a record that was read. */
  recover(): void {
    this.inDamage = false;
  }

  get isCut(): boolean {
    return this.cutLine > 0;
  }

  /** Warns of the damage, or throws when it left no whole `record`, such as "epoch". */
  report(record: Message, anyRead: boolean, notify: Notify): void {
    const { file } = this.lines;
    if (!anyRead && this.count > 0) {
      const problem = msg`No ${record} could be read: the lines do not keep to the columns of RINEX.`;
      throw new OmmgpsError('bad-value', problem, COPY_AGAIN, { file, line: this.firstLine });
    }
    if (!anyRead) {
      const problem = msg`The file is cut short or holds no data: it ends before its first whole ${record}.`;
      throw new OmmgpsError('truncated-input', problem, COPY_AGAIN, { file, line: this.lines.number });
    }
    if (this.count > 0) {
      const places = this.count === 1 ? msg`at` : msg`in ${this.count} places, first at`;
      const message = msg`The file is damaged ${places} line ${this.firstLine}. Each damaged ${record} was left out. ${COPY_AGAIN}`;
      notify(notice('warning', 'rinex-damaged', message, { file }));
    }
    if (this.isCut) {
      const message = msg`The file is cut short (truncated) at line ${this.cutLine}, and was read up to its last whole ${record}. ${COPY_AGAIN}`;
      notify(notice('warning', 'rinex-truncated', message, { file }));
    }
  }
}
