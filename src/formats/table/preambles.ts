const HEAD_CHARACTERS = 5000;

/** RTKLIB's solutions have one heading over two cells of time, and ellipsoidal heights unless they say otherwise. */
function mendRtklib(text: string): string {
  const found = /^%\s+(GPST|UTC)([\s,]+)(latitude.*)\s+(\d{4}\/)?/m.exec(text.slice(0, HEAD_CHARACTERS));
  if (!found) return text;
  const [, scale, gap, rest, year] = found;
  const plain = rest.replaceAll(`(d'")`, '(dms)');
  const others = text.slice(0, found.index).includes('/geodetic')
    ? plain
    : plain.replace('height', 'ellipsoidal_height');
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

/** Android's GnssLogger and GPSTest mix kinds of record, each with its header in a remark. Fixes come from several providers. */
function mendGnssLogger(text: string): string {
  const header = /^# ?(Fix,Provider,Lat.*)/m.exec(text.slice(0, 4 * HEAD_CHARACTERS));
  if (!header) return text;
  const fix = [/^Fix,gps,/im, /^Fix,(flp|fused),/im].find((provider) => provider.test(text)) ?? /^Fix,/;
  const keep = (line: string, at: number): string => {
    if (at === header.index) return header[1].replace(',Altitude', ',EllipsoidalAltitude');
    return fix.test(line) ? line : '';
  };
  return text.replace(/^.+/gm, keep);
}

const SPACED_ANGLES =
  /(?<=\s)([-+]?\d{1,2}) +([0-5]?\d) +([0-5]?\d\.\d+) +([-+]?\d{1,3}) +([0-5]?\d) +([0-5]?\d\.\d+)(?=\s)/;

/** In columns set apart by spaces, as RTKLIB and Inertial Explorer write, one heading can cover degrees, minutes and seconds. */
function mendSpacedAngles(text: string): string {
  const head = text.slice(0, HEAD_CHARACTERS);
  const lines = head.split(/[\r\n]+/);
  const header = lines.find((line) => /(^| )lat\S* +lon/i.test(line) && !/[,;\t|]/.test(line));
  const row = lines.find((line) => SPACED_ANGLES.test(line));
  const width = (line: string): number => line.trim().split(/ +/).length;
  if (!header || !row || width(row) < width(header) + 4) return text;
  return text.replace(/\(\+\/-D M S\)/g, '(dms)').replace(new RegExp(SPACED_ANGLES, 'g'), '$1°$2′$3″ $4°$5′$6″');
}

/** Gives an ordinary header to well-known tables that lack one. Every row stays on its line. */
export function mendPreamble(text: string): string {
  return mendSpacedAngles(mendGnssLogger(mendOziExplorer(mendRtklib(text))));
}
