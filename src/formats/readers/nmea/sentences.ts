import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';

export interface Sentence {
  /** Such as GP or GN. */
  talker: string;
  /** Such as GGA. */
  type: string;
  /** Numbered as the standard does, from 1. */
  fields: string[];
  line: number;
}

/** Loggers put their own time stamps and tags around a sentence, so it may start anywhere in a line. */
const SENTENCE = /\$(([A-Z]{2})(GGA|RMC|GLL|GNS|VTG|ZDA),[^$*\r\n]{0,200})(?:\*([\dA-Fa-f]{2}))?|\r\n?|\n/g;

function checksumOf(body: string): number {
  let sum = 0;
  for (let i = 0; i < body.length; i++) sum ^= body.charCodeAt(i);
  return sum;
}

function* candidates(text: string): Generator<{ found: RegExpMatchArray; line: number; sound: boolean }> {
  let line = 1;
  for (const found of text.matchAll(SENTENCE)) {
    if (found[1] === undefined) line++;
    else yield { found, line, sound: Number.parseInt(found[4], 16) === checksumOf(found[1]) };
  }
}

/** The sentences that carry a position, a speed or a date, without those that their checksums show to be damaged. */
export function* readSentences(text: string, file: string, notify: Notify): Generator<Sentence> {
  let [soundCount, unsoundCount, firstUnsoundLine] = [0, 0, 0];
  for (const { line, sound } of candidates(text)) {
    if (sound) soundCount++;
    else if (unsoundCount++ === 0) firstUnsoundLine = line;
  }
  // Some loggers leave checksums out, and editing a file spoils them.
  const checked = soundCount >= unsoundCount;
  if (unsoundCount > 0) {
    const message = checked
      ? msg`Sentences left out because their checksums are wrong or cut off: ${unsoundCount}, the first on line ${firstUnsoundLine}.`
      : msg`Most checksums are missing or wrong, so the sentences were read unchecked.`;
    notify(notice('warning', 'nmea-checksum', message, { file }));
  }
  for (const { found, line, sound } of candidates(text)) {
    if (sound || !checked) yield { talker: found[2], type: found[3], fields: found[1].split(','), line };
  }
}
