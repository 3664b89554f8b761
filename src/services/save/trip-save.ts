import { groupBy } from '../../engine/group-by';
import { inEnglish, msg, type Message } from '../../engine/message';
import { notice } from '../../engine/notices';
import type { CallFailure } from '../failure';
import type { Feature } from '../rest-types';
import { because, type LayerSaveReport, type UnsavedRows } from '../save-report';
import { findEarlierSave, runsAt } from './earlier-save';
import type { Parcel } from './parcel';
import type { SavePlan } from './prepare';
import { TRIP_KEY } from './stamp';
import { fingerprint, isStoredAs, type StoredFeature } from './stored';
import { withinScope } from './summary-scope';
import type { TripIdentity } from './trip-identity';

const REASONS = {
  notSent: msg`The save stopped before sending.`,
  inDoubt: msg`Sent, but the save stopped before the arrival could be checked.`,
  vanished: msg`The service accepted this but does not list it. The layer may be a view that hides it.`,
  clash: msg`The layer has another vehicle’s trip with this id at this time. Rename the trip, or add a text field ${TRIP_KEY}.`,
  noDelete: msg`The layer has an earlier save of this trip and does not allow deleting it.`,
  unplaced: msg`The trip has no positions, so its earlier save is kept.`,
  noGeometry: msg`The layer takes no features without a position.`,
};

/** The state of one trip's rows in one target. */
export class TripSave {
  readonly parcels: Parcel[];
  /** Object ids of what must go once every parcel is in. */
  readonly old = new Set<number>();
  removed = 0;
  private unchanged = 0;
  private obstacle?: Message;
  private readonly vanished = new Set<Parcel>();

  constructor(
    private readonly plan: SavePlan,
    readonly trip: TripIdentity,
    rows: number[],
  ) {
    this.parcels = rows.map((row) => {
      const attributes: Feature['attributes'] = {};
      for (const { field, valueAt } of plan.columns) attributes[field.name] = valueAt(row);
      return { row, feature: { attributes, geometry: plan.geometryAt(row) } };
    });
  }

  /** Compares with what the target holds under this id: keeps what is right already, and marks the rest of an earlier save. */
  compare(stored: StoredFeature[]): void {
    const { trip, plan } = this;
    const candidates = plan.scope ? stored.filter(({ key }) => key === trip.key) : stored;
    const { own, hasNeighbours, clashes } = findEarlierSave(trip, candidates);
    // A summary that has come out empty, such as no deviations, is a result too.
    const unplaced = trip.positions.length === 0 && !plan.scope?.area && own.some((feature) => feature.hasPosition);
    if (clashes || unplaced) {
      this.obstacle = clashes ? REASONS.clash : REASONS.unplaced;
      return;
    }
    const superseded = plan.scope ? withinScope(plan.scope, stored).filter(({ key }) => key !== trip.key) : [];
    this.unchanged = this.recognise([...own, ...superseded]);
    if (this.old.size > 0 && !plan.rights.delete) this.obstacle = REASONS.noDelete;
    const { name, connection } = plan.target;
    const warn = (code: string, message: Message): void =>
      connection.options.notify?.(
        notice('warning', code, message, { file: connection.url, tripId: trip.id || undefined }),
      );
    if (hasNeighbours) {
      warn(
        'namesake-kept',
        msg`The layer "${name}" has more features with this trip’s id at about the same time. They seem to be another trip, so they stay.`,
      );
    }
    if (superseded.length > 0 && !this.obstacle) {
      warn(
        'summary-replaced',
        msg`The layer "${name}" had a summary of the same dates from other trips, which this one replaces. To sum up both, match their files together.`,
      );
    }
  }

  /** Takes note of features that appeared during the save. One that arrived twice, or altered, counts as old. */
  receive(appeared: StoredFeature[]): void {
    if (this.obstacle) return;
    const isOurs = ({ key, timeMs }: StoredFeature): boolean =>
      this.plan.tripKey ? key === this.trip.key : Number.isNaN(timeMs) || runsAt(this.trip, timeMs);
    this.recognise(appeared.filter(isOurs));
  }

  verify(presentIds: Set<number>): void {
    for (const parcel of this.parcels) {
      if (parcel.objectId !== undefined && !presentIds.has(parcel.objectId)) this.vanished.add(parcel);
    }
  }

  get toSend(): Parcel[] {
    return this.obstacle ? [] : this.parcels.filter((parcel) => parcel.objectId === undefined);
  }

  get isIn(): boolean {
    return !this.obstacle && this.parcels.every((parcel) => [undefined, REASONS.noGeometry].includes(this.why(parcel)));
  }

  addTo(report: LayerSaveReport): void {
    const groups = new Map<string, UnsavedRows>();
    let saved = 0;
    for (const parcel of this.parcels) {
      const why = this.why(parcel);
      if (why === undefined) {
        saved++;
        continue;
      }
      const reason = because(why);
      const group = groups.get(reason.reason) ?? { tripId: this.trip.id, rows: [], ...reason };
      groups.set(reason.reason, group);
      group.rows.push(parcel.row);
    }
    for (const group of groups.values()) {
      ([REASONS.noGeometry, REASONS.unplaced].includes(group.text) ? report.rowsLeftOut : report.missing).push(group);
    }
    report.unchanged += Math.min(saved, this.unchanged);
    report.added += Math.max(0, saved - this.unchanged);
    report.removed += this.removed;
    report.oldRemaining += this.old.size;
  }

  /** Why the row is not in the target, or undefined when it is. */
  private why(parcel: Parcel): Message | undefined {
    if (parcel.objectId !== undefined) return this.vanished.has(parcel) ? REASONS.vanished : undefined;
    if (parcel.refusal) return describeRefusal(parcel.feature, parcel.refusal);
    return this.obstacle ?? (parcel.inDoubt ? REASONS.inDoubt : REASONS.notSent);
  }

  /** Gives each feature to an unsettled parcel that equals it, or else marks it as old. Returns the number given. */
  private recognise(stored: StoredFeature[]): number {
    if (stored.length === 0) return 0;
    const unseen = this.parcels.filter(({ objectId }) => objectId === undefined);
    const waiting = groupBy(unseen, ({ feature }) => fingerprint(this.plan, feature));
    let given = 0;
    for (const feature of stored) {
      const alike = waiting.get(fingerprint(this.plan, feature)) ?? [];
      const index = alike.findIndex((parcel) => isStoredAs(this.plan, parcel.feature, feature));
      if (index < 0) this.old.add(feature.objectId);
      else {
        alike.splice(index, 1)[0].objectId = feature.objectId;
        given++;
      }
    }
    return given;
  }
}

function describeRefusal(feature: Feature, { code, message }: CallFailure): Message {
  if (!feature.geometry && (code === 1015 || /geometry|shape/i.test(inEnglish(message)))) return REASONS.noGeometry;
  return msg`The service refused: ${message || msg`no reason given`} (error ${String(code)}).`;
}

export function notSent(tripId: string, rows: number[]): UnsavedRows {
  return { tripId, rows, ...because(REASONS.notSent) };
}
