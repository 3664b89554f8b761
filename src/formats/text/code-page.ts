import { analyse } from 'chardet';

const SAMPLE_BYTES = 4000;
const NON_LATIN = /^(windows-125[1356]|koi8-r|iso-8859-[5678]|shift_jis|euc-|gb18030|big5)/i;

/**
 * The likeliest encoding of text that is not valid UTF-8. Statistics tell scripts apart well, but a few accented
 * letters among numbers cannot tell one Latin code page from another, so those are taken as Western European.
 */
export function guessCodePage(bytes: Uint8Array): string {
  const sample: number[] = [];
  let highBytes = 0;
  let runs = 0;
  for (let i = 0; i < bytes.length && sample.length < SAMPLE_BYTES; i++) {
    const follows = bytes[i - 1] >= 0x80;
    if (bytes[i] >= 0x80) {
      sample.push(bytes[i]);
      highBytes++;
      if (!follows) runs++;
    } else if (follows) {
      // A byte from 0x40 up can be the second half of an East Asian character.
      sample.push(bytes[i] >= 0x40 ? bytes[i] : 0x20);
    }
  }
  if (highBytes < 1.8 * runs) return 'windows-1252';

  const words = Uint8Array.from(sample);
  // UTF-8 that is damaged or cut in a place or two is still UTF-8.
  const asUtf8 = new TextDecoder().decode(words);
  if (asUtf8.split('\ufffd').length - 1 < highBytes / 8) return 'utf-8';
  // Chinese and Korean are valid Shift JIS too, but as half-width kana, which tables seldom hold.
  const isKana = sample.filter((byte) => byte >= 0xa1 && byte <= 0xdf).length > 0.6 * highBytes;
  const best = analyse(words).find(({ name }) => NON_LATIN.test(name) && !(isKana && name === 'Shift_JIS'));
  return best ? best.name.toLowerCase() : 'windows-1252';
}
