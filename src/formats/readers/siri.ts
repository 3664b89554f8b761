import type { Properties } from '../../engine/features';
import { coordinate } from '../features/source-layer';
import { decodeText } from '../text/decode';
import { isJsonObject, parseJsonOrLines } from '../text/json';
import { parseXml, type XmlElement } from '../text/xml';
import { liveFeedReader, tripFieldsOf, type Poll, type VehicleReport } from './polls';
import type { ReaderInput } from './reader';

type Element = Pick<XmlElement, 'name' | 'text'> & { children: Element[] };

const TIME_FIELD = 'RecordedAtTime';
const JOURNEY = 'MonitoredVehicleJourney';
/** Lists of other stops, and what is about the message and not the vehicle. */
const LEFT_OUT = /^((Onward|Previous)Calls|Via|SituationRef|VehicleLocationAtStop|ItemIdentifier|ValidUntilTime)$/;

/** SIRI's JSON is its XML spelt another way. Producers differ on the first letter's case, and on wrapping a value. */
function elementsOf(key: string, json: unknown): Element[] {
  if (Array.isArray(json)) return json.flatMap((item) => elementsOf(key, item));
  const name = key.replace(/^(\w+:)?(.)/, (_, __, first: string) => first.toUpperCase());
  const value = isJsonObject(json) ? (json.value ?? json['#text'] ?? json) : json;
  if (!isJsonObject(value)) return [{ name, text: String(value ?? ''), children: [] }];
  return [{ name, text: '', children: Object.entries(value).flatMap(([inner, item]) => elementsOf(inner, item)) }];
}

/** Whatever holds a journey: a `VehicleActivity`, or a stop's `MonitoredStopVisit`. */
function activitiesIn(element: Element): Element[] {
  return element.children.some(({ name }) => name === JOURNEY) ? [element] : element.children.flatMap(activitiesIn);
}

function pollTimeIn({ children }: Element): string | null {
  const own = children.find(({ name }) => name === 'ResponseTimestamp')?.text;
  return children.reduce((found, child) => found ?? pollTimeIn(child), own ?? null);
}

/** Each value has its element's own name. Of two with one name, the one less deeply nested is kept. */
function addValues(fields: Properties, { children }: Element): Properties {
  const kept = children.filter(({ name }) => !LEFT_OUT.test(name));
  for (const { name, text } of kept) if (text !== '') fields[name] ??= text;
  for (const child of kept) addValues(fields, child);
  return fields;
}

function reportOf(activity: Element, pollTime: string | null): VehicleReport {
  const { Longitude, Latitude, ...fields } = addValues(Object.create(null) as Properties, activity);
  // Where it is given, this is the time of the fix, and the other that of the record.
  fields[TIME_FIELD] = fields.LocationRecordedAtTime ?? fields[TIME_FIELD] ?? pollTime;
  const vehicle = fields.VehicleRef ?? fields.DatedVehicleJourneyRef ?? fields.VehicleJourneyRef;
  return {
    vehicle: `${fields.OperatorRef} ${vehicle} ${fields.Coordinates}`,
    lonDeg: coordinate(Longitude),
    latDeg: coordinate(Latitude),
    fields,
  };
}

async function readPoll({ file, options, notify }: ReaderInput): Promise<Poll> {
  const text = decodeText(file, options, notify);
  const documents: Element[] = /^\s*</.test(text)
    ? // Polls may have been appended to one file.
      await Promise.all(
        text
          .trimStart()
          .split(/(?=<\?xml\s)/)
          .map((one) => parseXml(one, file.name)),
      )
    : elementsOf('Siri', parseJsonOrLines(text, file.name));
  const reports = documents.flatMap((root) => {
    const pollTime = pollTimeIn(root);
    return activitiesIn(root).map((activity) => reportOf(activity, pollTime));
  });
  return { reports, otherCount: /VehicleMonitoringDelivery/i.test(text) ? 0 : 1 };
}

export const reader = liveFeedReader({
  format: 'SIRI-VM',
  timeField: TIME_FIELD,
  readPoll,
  defaults: (rows) => ({
    columns: { time: rows.names.includes(TIME_FIELD) ? TIME_FIELD : '', date: '' },
    tripFields: tripFieldsOf(rows, {
      vehicle: 'VehicleRef',
      trip: rows.names.includes('DatedVehicleJourneyRef') ? 'DatedVehicleJourneyRef' : 'VehicleJourneyRef',
      route: 'LineRef',
      direction: 'DirectionRef',
      start: 'OriginAimedDepartureTime',
    }),
  }),
});
