/** The same two fixes in every text format. */
export const TIMES = ['2024-03-01T10:00:00.000Z', '2024-03-01T10:00:05.000Z'];
export const POINTS = [
  [-70.5, -33.25],
  [-70.51, -33.26],
];

export function sentence(body) {
  const sum = [...body].reduce((all, letter) => all ^ letter.charCodeAt(0), 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

const json = JSON.stringify;
const each = (make) => POINTS.map(([lon, lat], i) => make(lon, lat, TIMES[i]));
const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });
const points = each((lon, lat, time) => feature('Point', [lon, lat], { time }));
const mercator = (lon, lat) => ({
  x: (6378137 * lon * Math.PI) / 180,
  y: 6378137 * Math.asinh(Math.tan((lat * Math.PI) / 180)),
});

export const SAMPLES = {
  CSV: `time,lon,lat\n${each((lon, lat, time) => `${time},${lon},${lat}\n`).join('')}`,
  'CSV from a spreadsheet':
    'Bus 7\r\nDatum;Zeit;Breite;Länge;km\r\n01.03.2024;10:00:00;-33,25;-70,5;"1,5"\r\n01.03.2024;10:00:05;-33,26;-70,51;1,6\r\n',
  NMEA: [
    'GNGGA,100000.00,3315.000,S,07030.000,W,1,09,0.9,500.5,M,20,M,,',
    'GNRMC,100000.00,A,3315.000,S,07030.000,W,10.0,90.0,010324,,,A',
    'GLGSV,1,1,00',
    'GNGLL,3315.600,S,07030.600,W,100005.00,A,A',
  ]
    .map(sentence)
    .join(''),
  GPX: `<gpx><wpt lat="1" lon="2"/><trk>${each((lon, lat, time) => `<trkseg><trkpt lat="${lat}" lon="${lon}"><time>${time}</time></trkpt></trkseg>`).join('')}</trk></gpx>`,
  TCX: `<TrainingCenterDatabase><Activities><Activity>${each((lon, lat, time) => `<Lap><Track><Trackpoint><Time>${time}</Time><Position><LatitudeDegrees>${lat}</LatitudeDegrees><LongitudeDegrees>${lon}</LongitudeDegrees></Position></Trackpoint></Track></Lap>`).join('')}</Activity></Activities></TrainingCenterDatabase>`,
  VBOX: `File created on 01/03/2024 @ 07:00:00

[header]
velocity kmh

[column names]
sats time lat long velocity

[data]
137 100000.00 -01995.00000 +04230.00000 036.000
009 100005.00 -01995.60000 +04230.60000 036.000
`,
  'KML track': `<kml><Placemark><gx:Track>${each((lon, lat, time) => `<when>${time}</when><gx:coord>${lon} ${lat} 0</gx:coord>`).join('')}</gx:Track></Placemark></kml>`,
  'KML points': `<kml>${each((lon, lat, time) => `<Placemark><TimeStamp><when>${time}</when></TimeStamp><Point><coordinates>${lon},${lat}</coordinates></Point></Placemark>`).join('')}</kml>`,
  'GeoJSON points': json({ type: 'FeatureCollection', features: points }, null, 1),
  'GeoJSON sequence': points.map((point) => `\x1e${json(point)}\n`).join(''),
  'GeoJSON line with coordTimes': json(feature('LineString', POINTS, { time: TIMES[0], coordTimes: TIMES })),
  'GeoJSON multi-line with times': json(
    feature('MultiLineString', [POINTS], { coordinateProperties: { times: [TIMES] } }),
  ),
  'GeoJSON line with a fourth coordinate': json({
    type: 'LineString',
    coordinates: each((lon, lat, time) => [lon, lat, 9, Date.parse(time) / 1000]),
  }),
  'Esri JSON points': json({
    spatialReference: { wkid: 102100 },
    features: each((lon, lat, time) => ({ geometry: mercator(lon, lat), attributes: { seen: Date.parse(time) } })),
  }),
  'Esri JSON line with times as M': json({
    spatialReference: { wkid: 4326 },
    features: [{ geometry: { paths: [each((lon, lat, time) => [lon, lat, Date.parse(time)])] } }],
  }),
  'JSON records': json(
    each((longitude, latitude, fixTime) => ({ attributes: { ignition: true }, fixTime, latitude, longitude })),
  ),
  'JSON lines': each((lng, lat, ts) => `${json({ ts, position: { lat, lng } })}\r\n`).join(''),
  'JSON in an envelope': json({
    error: null,
    result: {
      locations: each((lon, lat, time) => ({
        timestampMs: `${Date.parse(time)}`,
        latitudeE7: Math.round(lat * 1e7),
        longitudeE7: Math.round(lon * 1e7),
      })),
    },
  }),
  'JSON by vehicle': json([{ vehicle: 'a', fixes: each((lon, lat, time) => ({ time, lon, lat })) }]),
  'JSON columns': json({ time: TIMES, lon: each((lon) => lon), lat: each((_, lat) => lat) }),
  'JSON rows': json({ columns: ['lon', 'lat', 'time'], data: each((...row) => row) }),
};
