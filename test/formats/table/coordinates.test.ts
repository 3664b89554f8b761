import { failure, read, rounded, textFile } from '../tracks/reading';

const place = async (input, options = {}) => {
  const { track } = await read(input, options);
  return rounded([track.lonDeg[0], track.latDeg[0]], 5);
};

describe('one place in many spellings', () => {
  it.each([
    ['lon;lat', '-70.5125;-33.2575'],
    ['LATITUDE;Longitude', '-33,2575;-70,5125'],
    ['GPS Lat (deg);GPS Long (deg)', '−33.2575;−70.5125'],
    ['Längengrad;Breitengrad', '-70,5125;-33,2575'],
    ['Latitud;Longitud', '-33.2575;-70.5125'],
    ['Широта;Долгота', '-33.2575;-70.5125'],
    ['经度;纬度', '-70.5125;-33.2575'],
    ['POINT_X;POINT_Y', '-70.5125;-33.2575'],
    ['x;y;lng;lat', '0.1;0.2;-70.5125;-33.2575'],
    ['lat_error;lon_error;VehicleLocation.Latitude;VehicleLocation.Longitude', '3.5;2.5;-33.2575;-70.5125'],
    ['stop_lat;stop_lon;vehicle_lat;vehicle_lon', '1.5;2.5;-33.2575;-70.5125'],
    ['lat;lon', '33.2575S;70.5125W'],
    ['lat;lon', 'S 33.2575°;W 70.5125°'],
    ['lat;lon', '-33.2575°;-70.5125°'],
    ['lat;lon', `33°15'27"S;70°30'45"W`],
    ['lat;lon', '33° 15′ 27,0″ S;70° 30′ 45,0″ W'],
    ['lat;lon', 'S33 15.450;W070 30.750'],
    ['lat;lon', '-33 15.450;-70 30.750'],
    ['lat;lon', '-33:15:27;-70:30:45'],
    ['lat;N/S;lon;E/W', '33.2575;S;70.5125;W'],
    ['lat;lat_dir;lon;lon_dir', '3315.4500;S;07030.7500;W'],
    ['LATITUDE N/S;LONGITUDE E/W', '33.257500S;070.512500W'],
    ['lat;lon', '-33.2575;289.4875'],
    ['latitudeE7;longitudeE7', '-332575000;-705125000'],
    ['lat;lon', '-332575000;-705125000'],
    ['lat;lon', '-33257500;-70512500'],
    ['position_lat;position_long', '-396777430;-841246893'],
    ['lat [rad];lon [rad]', '-0.580452876;-1.230675289'],
    ['WKT;id', 'POINT Z (-70.5125 -33.2575 12);a'],
    ['location;id', '(-33.2575, -70.5125);a'],
    ['coordinates;id', '[-70.5125,-33.2575];a'],
    ['lon_lat;id', '-70.5125 -33.2575;a'],
    ['Position;id', `33°15'27"S 70°30'45"W;a`],
  ])('%s: %s', async (header, row) => {
    expect(await place(`${header}\n${row}\n${row}\n`)).toEqual([-70.5125, -33.2575]);
  });
});

describe('guesses', () => {
  it('reads a file without a header as longitude first, and says so unless only that is among towns', async () => {
    const { track, codes } = await read('1.000 13.4001 52.5001\n2.000 13.4002 52.5002\n9.000 13.4003 52.5003\n');
    expect([track.lonDeg[0], track.latDeg[0], track.timeMs[2]]).toEqual([13.4001, 52.5001, 9000]);
    expect(codes).not.toContain('axis-order');
    expect((await read('34.8001,32.1001\n')).codes).toContain('axis-order');
    expect(await place('52.5001,13.4001\n', { columns: { lat: '1', lon: '2' } })).toEqual([13.4001, 52.5001]);
  });

  it('swaps axes when a latitude is beyond 90, and says so', async () => {
    const { track, codes } = await read('lon,lat\n37.7513,-122.3948\n');
    expect([track.lonDeg[0], codes[0]]).toEqual([-122.3948, 'axes-swapped']);
  });

  it('is not misled by rows of stand-in values', async () => {
    const { track } = await read('lon,lat\n-999,-999\n-999,-999\n181,91\n13.4,52.5\n');
    expect([...track.lonDeg]).toEqual([NaN, NaN, NaN, 13.4]);
  });

  it('lists the columns when it finds no coordinates', async () => {
    await expect(read('a,b\n1.5,2.5\n')).rejects.toMatchObject(failure('missing-column', /a, b\. .*--column/));
    expect(await place('a,b\n1.5,2.5\n', { columns: { lon: 'B', lat: 'a' } })).toEqual([2.5, 1.5]);
  });
});

describe('projected coordinates', () => {
  // The origin of UTM zone 33 north is on the equator at 15° east.
  const text = 'Easting,Northing\n500000.0,0.0\n0,0\n';

  it('asks for the coordinate system', async () => {
    await expect(read(text)).rejects.toMatchObject(failure('ambiguous', /--crs/));
  });

  it('takes it from the option, and keeps 0,0 as no fix', async () => {
    expect(rounded((await read(text, { crs: 32633 })).track.lonDeg)).toEqual([15, NaN]);
  });

  it('takes it from a .prj beside the file', async () => {
    expect(await place([textFile(text), textFile('+proj=utm +zone=33 +datum=WGS84', 'track.prj')])).toEqual([15, 0]);
  });

  it('leaves degrees alone when the system given is meant for another input', async () => {
    expect(await place('lon,lat\n13.4,52.5\n', { crs: 32633 })).toEqual([13.4, 52.5]);
  });
});
