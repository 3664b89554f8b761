import { groupBy } from '../../engine/group-by';
import type { Failure } from '../failure';
import type { Feature } from '../rest-types';
import type { LayerSaveReport, UnsavedRows } from '../save-report';
import type { Parcel } from './add-features';
import { findEarlierSave, runsAt } from './earlier-save';
import type { SavePlan } from './prepare';
import { TRIP_KEY } from './stamp';
import { fingerprint, type StoredFeature } from './stored';
import { allows } from './targets';
import type { TripIdentity } from './trip-identity';

const REASONS = {
  notSent: 'The save stopped before sending.',
  inDoubt: 'Sent, but the save stopped before the arrival could be checked.',
  vanished: 'The service accepted this but does not list it. The layer may be a view that hides it.',
  clash: `The layer has another vehicle’s trip with this id at this time. Rename the trip, or add a text field ${TRIP_KEY}.`,
  noDelete: 'The layer has an earlier save of this trip and does not allow deleting it.',
  unplaced: 'The trip has no positions, so its earlier save is kept.',
  noGeometry: 'The layer takes no features without a position.',
};

/** The state of one trip's rows in one target. */
export class TripSave {
  readonly parcels: Parcel[];
  /** Object ids of what must go once every parcel is in. */
  readonly old = new Set<number>();
  removed = 0;
  private unchanged = 0;
  private obstacle?: string;
  private readonly vanished = new Set<Parcel>();

  constructor(
    private readonly plan: SavePlan,
    readonly trip: TripIdentity,
    rows: number[],
  ) {
    this.parcels = rows.map((row) => {
      const attributes = Object.fromEntries(plan.columns.map(({ field, valueAt }) => [field.name, valueAt(row)]));
      return { row, feature: { attributes, geometry: plan.geometryAt(row) } };
    });
  }

  /** Compares with what the target holds: keeps what is right already, and marks the rest of an earlier save. */
  compare(stored: StoredFeature[]): void {
    const { trip, plan } = this;
    const { own, hasNeighbours, clashes } = findEarlierSave(trip, this.namesakes(stored));
    const unplaced = trip.positions.length === 0 && own.some((feature) => feature.hasPosition);
    if (clashes || unplaced) {
      this.obstacle = clashes ? REASONS.clash : REASONS.unplaced;
      return;
    }
    this.unchanged = this.recognise(own);
    if (this.old.size > 0 && !allows(plan.target, 'Delete')) this.obstacle = REASONS.noDelete;
    if (hasNeighbours) {
      plan.target.connection.options.notify?.({
        level: 'warning',
        code: 'namesake-kept',
        message: `The layer "${plan.target.name}" has more features with this trip’s id at about the same time. They seem to be another trip, so they stay.`,
        file: plan.target.connection.url,
        tripId: trip.id,
      });
    }
  }

  /** Takes note of features that appeared during the save. One that arrived twice, or altered, counts as old. */
  receive(appeared: StoredFeature[]): void {
    if (this.obstacle) return;
    const isOurs = ({ key, timeMs }: StoredFeature): boolean =>
      this.plan.tripKey ? key === this.trip.key : Number.isNaN(timeMs) || runsAt(this.trip, timeMs);
    this.recognise(this.namesakes(appeared).filter(isOurs));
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
      const reason = this.why(parcel);
      if (reason === undefined) saved++;
      else if (groups.has(reason)) groups.get(reason)?.rows.push(parcel.row);
      else groups.set(reason, { tripId: this.trip.id, rows: [parcel.row], reason });
    }
    for (const [reason, group] of groups) {
      ([REASONS.noGeometry, REASONS.unplaced].includes(reason) ? report.rowsLeftOut : report.missing).push(group);
    }
    report.unchanged += Math.min(saved, this.unchanged);
    report.added += Math.max(0, saved - this.unchanged);
    report.removed += this.removed;
    report.oldRemaining += this.old.size;
  }

  /** Why the row is not in the target, or undefined when it is. */
  private why(parcel: Parcel): string | undefined {
    if (parcel.objectId !== undefined) return this.vanished.has(parcel) ? REASONS.vanished : undefined;
    if (parcel.refusal) return describeRefusal(parcel.feature, parcel.refusal);
    return this.obstacle ?? (parcel.inDoubt ? REASONS.inDoubt : REASONS.notSent);
  }

  private namesakes(stored: StoredFeature[]): StoredFeature[] {
    // Some stores trim text.
    return stored.filter(({ tripId }) => tripId.trimEnd() === this.trip.id.trimEnd());
  }

  /** Gives each feature to an unsettled parcel that equals it, or else marks it as old. Returns the number given. */
  private recognise(stored: StoredFeature[]): number {
    if (stored.length === 0) return 0;
    const unseen = this.parcels.filter(({ objectId }) => objectId === undefined);
    const waiting = groupBy(unseen, ({ feature }) => fingerprint(this.plan, feature));
    let given = 0;
    for (const feature of stored) {
      const alike = waiting.get(fingerprint(this.plan, feature)) ?? [];
      const index = alike.findIndex((parcel) =>
        this.plan.isSame(parcel.feature.geometry ?? undefined, feature.geometry),
      );
      if (index < 0) this.old.add(feature.objectId);
      else {
        alike.splice(index, 1)[0].objectId = feature.objectId;
        given++;
      }
    }
    return given;
  }
}

function describeRefusal(feature: Feature, { code, message }: Failure): string {
  if (!feature.geometry && (code === 1015 || /geometry|shape/i.test(message))) return REASONS.noGeometry;
  return `The service refused: ${message.replace(/\.$/, '') || 'no reason given'} (error ${code}).`;
}

export function notSent(tripId: string, rows: number[]): UnsavedRows {
  return { tripId, rows, reason: REASONS.notSent };
}
