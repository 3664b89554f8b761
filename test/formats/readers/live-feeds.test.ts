import { gzipSync, zipSync } from 'fflate';
import { PbfWriter } from 'pbf';
import { detectFile } from '../../../src/formats/inputs/detect';
import { dataFile, describeWithData } from '../../shared-data';
import { expectOnlyOurErrorsInLittleMemory } from '../damage';
import { failure, iso, read, rounded, textFile } from '../tracks/reading';
import { poll, prediction, START_S, vehicle } from './gtfs-realtime-polls';

const attribute = ({ attributes }, name) => attributes.columns[attributes.names.indexOf(name)];

describe('GTFS Realtime', () => {
  // Polled every 10 s. A reports every 30 s, and B every 10 s.
  const polls = Array.from({ length: 30 }, (_, i) =>
    poll(10 * i, vehicle('A', 30 * Math.floor(i / 3), { odometer: true }), vehicle('B', 10 * i)),
  );

  it('joins polls, drops repeats, and leaves a missing odometer empty', async () => {
    const { trips, track, recognised, notices } = await read([...polls, poll(300), poll(310, prediction)]);
    expect(trips.map((trip) => [trip.id, trip.track.timeMs.length])).toEqual([
      ['trip-A', 10],
      ['trip-B', 30],
    ]);
    expect(iso(track.timeMs)[1]).toBe('2024-03-01T10:00:30.000Z');
    expect([track.odometerM[9] - track.odometerM[0], track.speedMps[0], track.headingDeg[0]]).toEqual([
      2700, 10, 359.9,
    ]);
    expect([trips[1].track.odometerM, attribute(trips[1], 'start_time')[0]]).toEqual([undefined, '09:55:00']);
    expect(recognised).toMatchObject({ file: 'feed', format: 'GTFS Realtime' });
    expect(notices.find(({ code }) => code === 'poll-repeats').message).toMatch(/: 20, in 32 polls/);
    expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
  });

  it('reads the same from an archive, and from polls appended to one file', async () => {
    const tracks = async (input) => (await read(input)).trips.map((trip) => trip.track);
    const zip = zipSync(Object.fromEntries(polls.map(({ name, bytes }) => [`${name}.gz`, gzipSync(bytes)])));
    const appended = Uint8Array.from(polls.flatMap(({ bytes }) => [...bytes]));
    for (const bytes of [zip, appended]) {
      expect(await tracks({ name: 'day', bytes })).toEqual(await tracks(polls));
      expect(await detectFile({ name: 'day', bytes })).toEqual({ role: 'track', format: 'GTFS Realtime' });
    }
  });

  it('reads a stream that has each poll’s length before it', async () => {
    const stream = new PbfWriter();
    for (const { bytes } of polls) stream.writeBytes(bytes);
    const { trips } = await read([{ name: 'day.pb', bytes: stream.finish() }]);
    expect(trips.map(({ track }) => track)).toEqual((await read(polls)).trips.map(({ track }) => track));
  });

  it('takes the poll’s time where a vehicle has none', async () => {
    const { track } = await read([0, 20].map((second) => poll(second, vehicle('A', second, { timed: false }))));
    expect([...track.timeMs]).toEqual([1000 * START_S, 1000 * START_S + 20_000]);
  });

  it.each([
    ['run by frequency', 'T'],
    ['without an id', ''],
  ])('tells trips %s apart by their start', async (_, trip) => {
    const files = [0, 10, 20, 30].map((s) =>
      poll(s, vehicle('A', s, { trip, start: s < 20 ? '09:00:00' : '10:00:00' })),
    );
    expect((await read(files)).trips.map(({ track }) => track.timeMs.length)).toEqual([2, 2]);
  });

  it('goes on past a poll that is cut short, and names it', async () => {
    const cut = { name: 'feed/cut', bytes: polls[0].bytes.slice(0, -3) };
    await expect(read(cut)).rejects.toMatchObject(failure('bad-value', /damaged or cut short/));
    const { trips, notices } = await read([cut, ...polls]);
    expect([trips.length, notices.find(({ level }) => level === 'warning').file]).toEqual([2, 'feed/cut']);
  });

  it('says when it is the feed of predictions', () =>
    expect(read(poll(0, prediction))).rejects.toMatchObject(failure('empty-input', /no vehicle positions/)));

  it('gives a track or our own error when damaged', () =>
    expectOnlyOurErrorsInLittleMemory(polls[4].bytes, (bytes) => read({ name: 'a.pb', bytes })));
});

describe('SIRI-VM', () => {
  const time = (second) => `2024-03-01T11:00:${second}+01:00`;
  const latitude = (second) => 52.5 + second / 1e4;
  const xml = (second) => `<s:Envelope xmlns:s="soap"><s:Body><siri:VehicleMonitoringDelivery xmlns:siri="siri">
    <VehicleActivity><RecordedAtTime>${time(second)}</RecordedAtTime><MonitoredVehicleJourney><LineRef>7</LineRef>
      <FramedVehicleJourneyRef><DatedVehicleJourneyRef>J1</DatedVehicleJourneyRef></FramedVehicleJourneyRef>
      <OnwardCalls><OnwardCall><StopPointRef>later</StopPointRef><Longitude>9</Longitude></OnwardCall></OnwardCalls>
      <VehicleLocation><Longitude>-1.25</Longitude><Latitude>${latitude(second)}</Latitude></VehicleLocation>
      <VehicleRef>V1</VehicleRef><MonitoredCall><StopPointRef>next</StopPointRef></MonitoredCall>
    </MonitoredVehicleJourney></VehicleActivity></siri:VehicleMonitoringDelivery></s:Body></s:Envelope>`;
  const json = (second) => {
    const journey = {
      lineRef: { value: '7' },
      framedVehicleJourneyRef: { datedVehicleJourneyRef: 'J1' },
      vehicleLocation: { longitude: -1.25, latitude: latitude(second) },
      vehicleRef: [{ value: 'V1' }],
      monitoredCall: { stopPointRef: 'next' },
    };
    const vehicleActivity = [{ recordedAtTime: time(second), monitoredVehicleJourney: journey }];
    return JSON.stringify({ Siri: { ServiceDelivery: { VehicleMonitoringDelivery: [{ vehicleActivity }] } } });
  };

  it.each([
    ['XML', xml],
    ['JSON', json],
  ])('joins polls in %s', async (_, write) => {
    const files = [10, 10, 20, 30].map((second, i) => textFile(write(second), `poll-${i}`));
    expect(await detectFile(files[0])).toEqual({ role: 'track', format: 'SIRI-VM' });
    const { trips, track } = await read(files);
    expect([trips.map(({ id }) => id), rounded(track.latDeg), track.lonDeg[0]]).toEqual([
      ['J1'],
      [52.501, 52.502, 52.503],
      -1.25,
    ]);
    expect(iso(track.timeMs)[0]).toBe('2024-03-01T10:00:10.000Z');
    expect(['LineRef', 'VehicleRef', 'StopPointRef'].map((name) => attribute(trips[0], name)[0])).toEqual([
      '7',
      'V1',
      'next',
    ]);
  });

  it('reads polls that were appended to one file, with both coordinates in one element', async () => {
    const paired = (second) =>
      xml(second).replace(/<Longitude>(-1.25)<.*?>([\d.]+)<.Latitude>/, '<Coordinates>$2 $1</Coordinates>');
    const { track } = await read([10, 10, 20].map((second) => `<?xml version="1.0"?>${paired(second)}\n`).join(''));
    expect(rounded(track.latDeg)).toEqual([52.501, 52.502]);
  });

  it('notices a cut', () =>
    expect(read(textFile(xml(10).slice(0, -50), 'a.xml'))).rejects.toMatchObject(failure('truncated-input')));
});

describeWithData('real polls', () => {
  it.each([
    ['format-gtfs-realtime', 'input.pb'],
    ['format-siri', 'input.xml'],
  ])('%s', async (folder, name) => {
    const { right } = JSON.parse(new TextDecoder().decode(dataFile(`cases/reading/${folder}/expect.json`).bytes));
    const { trips, track } = await read(dataFile(`cases/reading/${folder}/${name}`));
    expect([trips.length, track.timeMs[0]]).toEqual([right.rows, Date.parse(right.first.time)]);
    expect(rounded([track.lonDeg[0], track.latDeg[0]], 7)).toEqual([Number(right.first.lon), Number(right.first.lat)]);
  });
});
