import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { LineCursor } from './lines';

export const COPY_AGAIN = msg`Copy or download the file again, or export it again from the receiver’s log.`;
const VERSION_LABEL = 'RINEX VERSION / TYPE';
const COMPACT_LABEL = 'CRINEX VERS';
const LABEL_COLUMN = 60;

export interface HeaderRecord {
  label: string;
  /** The 60 columns before the label. */
  content: string;
}

export interface Header {
  version: number;
  kind: 'observations' | 'navigation' | 'other';
  /** A system letter, or M for mixed. */
  system: string;
  /** True for Hatanaka's compact form. */
  compact: boolean;
  records: HeaderRecord[];
}

export function headerRecord(lines: LineCursor): HeaderRecord {
  const text = lines.text();
  return { label: text.slice(LABEL_COLUMN).trim(), content: text.slice(0, LABEL_COLUMN) };
}

/** True when the current line opens a header, as it also does where files were joined end to end. */
export function opensHeader(lines: LineCursor): boolean {
  const text = lines.text();
  return text.includes(VERSION_LABEL) || text.includes(COMPACT_LABEL);
}

function describe(line: string): Pick<Header, 'version' | 'kind' | 'system'> {
  const version = Number.parseFloat(line);
  const type = line.charAt(20).toUpperCase();
  const system = line.charAt(40).toUpperCase().trim() || 'G';
  if (type === 'O') return { version, kind: 'observations', system };
  // RINEX 2 has a file type for each system's navigation data.
  const navigationSystem = { N: 'G', G: 'R', H: 'S', L: 'E', E: 'E', J: 'J', C: 'C' }[type];
  if (!navigationSystem) return { version, kind: 'other', system };
  return { version, kind: 'navigation', system: version < 3 ? navigationSystem : system };
}

/** Reads up to and including END OF HEADER. */
export function readHeader(lines: LineCursor): Header {
  do {
    if (!lines.next()) throw new OmmgpsError('empty-input', msg`The file is empty.`, COPY_AGAIN, { file: lines.file });
  } while (lines.isBlank());
  if (!opensHeader(lines)) {
    const problem = msg`This is not a RINEX file: its first line lacks "${VERSION_LABEL}".`;
    throw lines.error(
      'unknown-format',
      problem,
      msg`Convert the receiver’s log to RINEX, with its maker’s tool or RTKLIB’s convbin.`,
    );
  }
  const compact = lines.text().includes(COMPACT_LABEL);
  const records: HeaderRecord[] = [];
  let described: ReturnType<typeof describe> | undefined;
  do {
    const text = lines.text();
    if (!described && text.includes(VERSION_LABEL)) {
      described = describe(text);
      if (!(described.version >= 2 && described.version < 5)) {
        const problem = msg`RINEX version "${text.slice(0, 9).trim()}" is not supported.`;
        throw lines.error('unsupported', problem, msg`Export the file as RINEX 2, 3 or 4.`);
      }
    }
    if (described && text.includes('END OF HEADER')) return { ...described, compact, records };
    records.push(headerRecord(lines));
  } while (lines.next());
  throw lines.error('truncated-input', msg`The file is cut short: it ends inside its header.`, COPY_AGAIN);
}
