interface Datum {
  /** The EPSG codes of its geographic systems, and of projected ones whose shift the tables lack or get wrong. */
  codes: number[];
  /** Matches its EPSG and Esri names and proj's, in lower case with only letters and digits. */
  name: RegExp;
  /** To WGS 84: metres, then arc-seconds (position vector) and parts per million. */
  shift: string;
  /** Set where one shift for the whole country can be further out than a lane is wide. */
  errorM?: number;
}

/**
 * Datums of national grids that are still in use. An Esri .prj names its datum but gives no shift, and without one a
 * road lies up to 400 m from its place. The values are those of the EPSG dataset.
 */
const DATUMS: Datum[] = [
  { codes: [4267], name: /^(nad27|northamerican(datum)?1927)$/, shift: '-8,160,176', errorM: 15 },
  {
    codes: [4277],
    name: /^(osgb(19)?36|ordnancesurveyofgreatbritain1936)$/,
    shift: '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
  },
  {
    codes: [4299, 4300],
    name: /^(tm[67]5|ire65|geodeticdatumof1965)$/,
    shift: '482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15',
  },
  {
    codes: [4314],
    name: /^(dhdn|potsdam|deutscheshauptdreiecksnetz)$/,
    shift: '598.1,73.7,418.2,0.202,0.045,-2.455,6.7',
  },
  {
    codes: [4312, 4805, 31251, 31252, 31253, 31281, 31282, 31283],
    name: /^(mgi|hermannskogel|militargeographischeinstitut)(ferro)?$/,
    shift: '577.326,90.129,463.919,5.137,1.474,5.297,2.4232',
  },
  { codes: [4149, 4150, 4801], name: /^ch1903(bern)?$/, shift: '674.374,15.056,405.346' },
  { codes: [4289], name: /^amersfoort$/, shift: '565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725' },
  {
    codes: [4313],
    name: /^(rnb72|(reseaunational)?belge1972)$/,
    shift: '-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747',
  },
  {
    codes: [4181],
    name: /^luxembourg(1930|referenceframe)$/,
    shift: '-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598',
  },
  { codes: [4275, 4807], name: /^(ntf|nouvelletriangulationfrancaise)(paris)?$/, shift: '-168,-60,320' },
  { codes: [4230], name: /^(ed50|european(datum)?1950)$/, shift: '-87,-98,-121', errorM: 15 },
  { codes: [4265, 4806], name: /^montemario(rome)?$/, shift: '-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68' },
  { codes: [4274], name: /^datum73$/, shift: '-223.237,110.193,36.649' },
  { codes: [4121], name: /^(ggrs(19)?87|greekgeodeticreferencesystem1987)$/, shift: '-199.87,74.79,246.62' },
  {
    codes: [4156, 4818],
    name: /^(sjtsk|system(jednotnetrigonometrickesitekatastralni|oftheunifiedtrigonometricalcadastralnetwork))(ferro)?$/,
    shift: '570.8,85.7,462.8,4.998,1.587,5.261,3.56',
  },
  { codes: [4237], name: /^hungarian(datum)?1972$/, shift: '52.17,-71.82,-14.9' },
  { codes: [4124], name: /^(rt1990|riketskoordinatsystem1990)$/, shift: '414.1,41.3,603.1,-0.855,2.141,-7.023,0' },
  {
    codes: [4123],
    name: /^(kkj|kartastokoordinaattijarjestelma(1966)?)$/,
    shift: '-96.062,-82.428,-121.753,4.801,0.345,-1.376,1.496',
  },
  { codes: [4284], name: /^pulkovo1942$/, shift: '23.57,-140.95,-79.8,0,0.35,0.79,-0.22', errorM: 10 },
  {
    codes: [4179],
    name: /^pulkovo1942(adj19)?58$/,
    shift: '2.329,-147.042,-92.08,0.309,-0.325,-0.497,5.69',
    errorM: 40,
  },
  {
    codes: [4141, 6983, 6984, 6990, 6991],
    name: /^(israel(1993)?|ig05(20)?(12)?intermediate(datum|crs)?)$/,
    shift: '23.772,17.49,17.859,-0.3132,-1.85274,1.67299,-5.4262',
  },
  { codes: [4319], name: /^(kudams|kuwaitutility)$/, shift: '-20.8,11.3,2.4' },
  {
    codes: [6311, 6312],
    name: /^cyprusgeodeticreferencesystem1993$/,
    shift: '8.846,-4.394,-1.122,-0.00237,-0.146528,0.130428,0.783926',
  },
  { codes: [4756], name: /^vietnam2000$/, shift: '-191.904,-39.303,-111.45,0.00929,-0.01975,0.00427,0.2529' },
  { codes: [4301], name: /^tokyo$/, shift: '-146.414,507.337,680.507', errorM: 10 },
  { codes: [4611], name: /^hongkong1980$/, shift: '-162.619,-276.959,-161.764,0.067753,-2.243649,-1.158827,-1.094246' },
  {
    codes: [4202],
    name: /^australian(geodeticdatum)?1966$/,
    shift: '-117.808,-51.536,137.784,0.303,0.446,0.234,-0.29',
  },
  {
    codes: [4203],
    name: /^australian(geodeticdatum)?1984$/,
    shift: '-117.763,-51.51,139.061,0.292,0.443,0.277,-0.191',
  },
  {
    codes: [4272],
    name: /^(nzgd49|newzealand(geodeticdatum)?1949)$/,
    shift: '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993',
  },
  { codes: [4618], name: /^southamerican(datum)?1969$/, shift: '-66.87,4.37,-38.52', errorM: 15 },
];

export function datumNamed(name: string): Datum | undefined {
  const key = name
    .toLowerCase()
    .replace(/^d_/, '')
    .replace(/[^a-z0-9]/g, '');
  return DATUMS.find((datum) => datum.name.test(key));
}

/** The datum whose shift begins with these three translations, to the metre. */
export function datumWithShift(shiftM: number[]): Datum | undefined {
  return DATUMS.find(({ shift }) =>
    shift.split(',', 3).every((part, axis) => Math.abs(Number(part) - shiftM[axis]) < 1),
  );
}

export function datumOfCode(geographicCode: number): Datum | undefined {
  return DATUMS.find((datum) => datum.codes.includes(geographicCode));
}
