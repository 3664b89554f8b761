import { OmmgpsError } from '../../../engine/errors';
import type { Navigation } from '../../../engine/gnss/navigation';
import type { Observations } from '../../../engine/gnss/observations';
import { aside, msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { inputControl } from '../../../engine/settings/inputs';
import { unpack } from '../../containers/unpack';
import type { InputFile } from '../../input-file';
import { decodeText } from '../../text/decode';
import { readHeader, type Header } from './header';
import { joinObservations } from './join-observations';
import { LineCursor } from './lines';
import { readNavigationFile } from './navigation-file';
import { readObservationFile } from './observation-file';

type Kind = 'observations' | 'navigation';

const KIND_NAMES = {
  observations: msg`observations`,
  navigation: msg`navigation data`,
  other: msg`another kind of data`,
};
const REMEDIES = {
  observations: msg`Give the receiver’s observation file ${aside(inputControl('observations'))}, often named .obs, .24o or _MO.rnx.`,
  navigation: msg`Give the broadcast ephemeris ${aside(inputControl('navigation'))}, often named .nav, .24n or _MN.rnx.`,
};

/** RINEX is ASCII, but an editor may have added a byte-order mark or saved it as UTF-16. */
function asciiOf(file: InputFile): Uint8Array {
  const [first, second] = file.bytes;
  return first > 127 || first === 0 || second === 0 ? new TextEncoder().encode(decodeText(file)) : file.bytes;
}

/** An archive may hold both kinds of RINEX and a read-me, so other files are refused only when none is right. */
function openAll(files: InputFile[], kind: Kind, notify: Notify): { lines: LineCursor; header: Header }[] {
  const opened: { lines: LineCursor; header: Header }[] = [];
  const unreadable: OmmgpsError[] = [];
  let otherKind: OmmgpsError | undefined;
  for (const file of unpack(files)) {
    try {
      const lines = new LineCursor(asciiOf(file), file.name);
      const header = readHeader(lines);
      const problem = msg`This RINEX file holds ${KIND_NAMES[header.kind]}, not ${KIND_NAMES[kind]}.`;
      if (header.kind === kind) opened.push({ lines, header });
      else otherKind ??= new OmmgpsError('unknown-format', problem, REMEDIES[kind], { file: file.name });
    } catch (error) {
      if (!(error instanceof OmmgpsError)) throw error;
      unreadable.push(error);
    }
  }
  if (opened.length === 0) {
    throw (
      unreadable.at(0) ??
      otherKind ??
      new OmmgpsError('missing-input', msg`There is no file of ${KIND_NAMES[kind]}.`, REMEDIES[kind])
    );
  }
  for (const { text, file } of unreadable) {
    notify(notice('warning', 'file-skipped', msg`Skipped. ${text.problem} ${text.remedy}`, { file }));
  }
  return opened;
}

/** Reads one receiver's RINEX 2, 3 or 4 observation files, plain, Hatanaka or packed, in any order. */
export function readObservations(files: InputFile[], notify: Notify): Observations {
  const parts = openAll(files, 'observations', notify).map(({ lines, header }) =>
    readObservationFile(lines, header, notify),
  );
  return joinObservations(parts, notify);
}

/** Reads RINEX 2, 3 or 4 navigation files, of one system each or mixed. */
export function readNavigation(files: InputFile[], notify: Notify): Navigation {
  const parts = openAll(files, 'navigation', notify).map(({ lines, header }) =>
    readNavigationFile(lines, header, notify),
  );
  return {
    name: parts.map((part) => part.name).join(', '),
    ephemerides: parts.flatMap((part) => part.ephemerides),
    ionosphere: parts.flatMap((part) => part.ionosphere),
  };
}
