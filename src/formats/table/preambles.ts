const HEAD_CHARACTERS = 5000;

/** RTKLIB's solutions have one heading over two cells of time, and ellipsoidal heights unless they say otherwise. */
function mendRtklib(text: string): string {
  const found = /^%\s+(GPST|UTC)([\s,]+)(latitude.*)\s+(\d{4}\/)?/m.exec(text.slice(0, HEAD_CHARACTERS));
  if (!found) return text;
  const [, scale, gap, rest, year] = found;
  const others = text.slice(0, found.index).includes('/geodetic') ? rest : rest.replace('height', 'ellipsoidal_height');
  const time = year ? ['date', `time_${scale}`] : ['week', 'tow'];
  const names = gap.includes(',') && year ? [`time_${scale}`, others] : [...time, others];
  return text.replace(/^%\s+(GPST|UTC).*/m, () => names.join(gap.includes(',') ? ',' : ' ')).replace(/^%.*/gm, '');
}

/** OziExplorer's tracks (.plt), which GeoLife also uses, have six lines of settings and no header. */
function mendOziExplorer(text: string): string {
  const preamble = /^.*\r?\nWGS 84\r?\nAltitude is in Feet\r?\n.*\r?\n.*\r?\n\d+/i.exec(text.slice(0, HEAD_CHARACTERS));
  return preamble
    ? `\n\n\n\n\nlat,lon,break,altitude_ft,time_utc,day_text,clock_text${text.slice(preamble[0].length)}`
    : text;
}

/** Gives an ordinary header to well-known tables that lack one. Every row stays on its line. */
export function mendPreamble(text: string): string {
  return mendOziExplorer(mendRtklib(text));
}
