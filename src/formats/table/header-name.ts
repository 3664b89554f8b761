import { parseUnit, type Unit } from './units';

/** A column's name, taken apart so that `GPS_Speed (km/h)` and `speedKmh` look alike. */
export interface HeaderName {
  /** Lower case, without accents, brackets included. */
  words: string[];
  /** The name as one word: whole, without its unit, and without words that add nothing. */
  cores: string[];
  unit?: Unit;
}

const FILLER =
  /^(gps|gnss|esrignss|wgs|84|wgs84|4326|pos|position|location|loc|coords?|coordinates?|geo|point|pt|vehicle|veh|current|value|reading|in|de|du|deg|degrees?|dd|decimal|grad|utc|gmt|local|iso|8601|unix|e|[567]|s|sec|ms)$/;

/** Lower case and without accents. */
export function foldText(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replaceAll('ł', 'l')
    .replaceAll('ø', 'o');
}

function wordsOf(text: string): string[] {
  const spaced = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2');
  return foldText(spaced).match(/\p{L}+|\d+/gu) ?? [];
}

/** The unit that the last words spell, longest first, and the words before it. */
function splitUnit(words: string[]): { unit?: Unit; rest: string[] } {
  for (let count = Math.min(3, words.length); count > 0; count--) {
    const unit = parseUnit(
      words
        .slice(-count)
        .join('')
        .replace(/[^a-z\d]/g, 'x'),
    );
    if (unit) return { unit, rest: words.slice(0, -count) };
  }
  return { rest: words };
}

export function parseHeaderName(fullName: string): HeaderName {
  const name = fullName.slice(0, 120).normalize('NFKC');
  const bracketed = [...name.matchAll(/[[(]([^\])]*)/g)].map(([, text]) => text);
  const bare = name.replace(/[[(][^\])]*[\])]?/g, ' ');
  const path = bare.split('.');
  // Nested JSON gives names such as entity.vehicle.id, whose end says what they are.
  const forms = path.length > 1 ? [bare, path.slice(-2).join(' '), path[path.length - 1]] : [bare];
  // In "Speed (OBD)" the bracket holds the source.
  if (/^(obd|can|wheel)$/i.test(bracketed[0] ?? '')) forms.push(`${bracketed[0]} ${bare}`);
  const cores = forms.flatMap((form) => {
    const words = wordsOf(form);
    const { rest } = splitUnit(words);
    return [words, rest, words.filter((word) => !FILLER.test(word)), rest.filter((word) => !FILLER.test(word))];
  });
  return {
    words: wordsOf(name),
    cores: [
      ...new Set(
        cores.map((words) => words.join('')).flatMap((core) => [core, core.replace(/^(gps|gnss)(?=...)/, '')]),
      ),
    ].filter(Boolean),
    unit: bracketed.map(parseUnit).findLast(Boolean) ?? splitUnit(wordsOf(bare)).unit,
  };
}
