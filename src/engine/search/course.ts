import { wrapDeg } from '../geodesy/distance';
import type { ArcSpan } from '../roads/network/draw';
import { arcLengthM, placeAhead } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { vertexAt } from '../roads/network/strands';
import type { Place } from '../roads/route/route';

/** Stretches of arcs in driving order. Distances along it count from `zeroM` into the arc that it began with. */
export class Course {
  readonly spans: ArcSpan[];
  /** For each span, the distance along the course at which its arc starts, or would. */
  private readonly arcStartM: number[];
  /** For each span, the distance along the course at which it starts. */
  readonly startM = [0];
  private asked = 0;

  constructor(network: Network, arc: number, zeroM: number) {
    this.spans = [{ network, arc, fromM: zeroM, toM: zeroM }];
    this.arcStartM = [-zeroM];
  }

  get last(): ArcSpan {
    return this.spans[this.spans.length - 1];
  }

  get firstM(): number {
    return this.startM[0];
  }

  get endM(): number {
    return this.courseM(this.last.toM);
  }

  /** For a place on the last arc. */
  courseM(intoM: number): number {
    return this.arcStartM[this.arcStartM.length - 1] + intoM;
  }

  /** Along the last arc. It never goes back. */
  driveTo(intoM: number): void {
    this.last.toM = Math.max(this.last.toM, intoM);
  }

  enter(network: Network, arc: number, intoM: number): void {
    const { endM } = this;
    this.startM.push(endM);
    this.arcStartM.push(endM - intoM);
    this.spans.push({ network, arc, fromM: intoM, toM: intoM });
  }

  /** Adds spans that lead on from its end. */
  append(spans: ArcSpan[]): void {
    for (const [i, { network, arc, fromM, toM }] of spans.entries()) {
      if (i > 0) this.enter(network, arc, fromM);
      this.driveTo(toM);
    }
  }

  /** Adds spans that lead away from its start, as found by driving backwards from there. */
  prepend(spans: ArcSpan[]): void {
    for (const [i, { network, arc, fromM, toM }] of spans.entries()) {
      const lengthM = arcLengthM(network.graph, arc);
      if (i === 0) this.spans[0].fromM = lengthM - toM;
      else {
        this.spans.unshift({ network, arc: arc ^ 1, fromM: lengthM - toM, toM: lengthM - fromM });
        this.arcStartM.unshift(this.startM[0] - (lengthM - fromM));
        this.startM.unshift(0);
      }
      this.startM[0] = this.arcStartM[0] + this.spans[0].fromM;
    }
  }

  /** The index of the span at a distance along the course. */
  spanAt(courseM: number): number {
    const { startM } = this;
    // Most questions are about the same span as the one before, or the next.
    let span = this.asked;
    while (span > 0 && !(startM[span] <= courseM)) span--;
    while (span + 1 < startM.length && startM[span + 1] <= courseM) span++;
    return (this.asked = span);
  }

  intoM(span: number, courseM: number): number {
    return Math.max(this.spans[span].fromM, Math.min(this.spans[span].toM, courseM - this.arcStartM[span]));
  }

  /** Where it passes a place, within `reachM` of `nearM` along it; NaN if it does not. */
  passM(network: Network, arc: number, intoM: number, nearM: number, reachM: number, slackM: number): number {
    for (let i = this.spanAt(nearM - reachM); i < this.spans.length && this.startM[i] <= nearM + reachM; i++) {
      const span = this.spans[i];
      if (span.arc !== arc || span.network !== network || intoM < span.fromM - slackM || intoM > span.toM + slackM)
        continue;
      if (Math.abs(this.arcStartM[i] + intoM - nearM) <= reachM) return this.arcStartM[i] + intoM;
    }
    return NaN;
  }

  /** Fills in the coordinates and the direction of `place`, at the scale that it already has. */
  locate(courseM: number, place: Place): Place {
    const span = this.spanAt(courseM);
    return locateOnArc(this.spans[span].network, this.spans[span].arc, this.intoM(span, courseM), place);
  }
}

export function locateOnArc({ strands, graph }: Network, arc: number, intoM: number, place: Place): Place {
  const { lonDeg, latDeg, atM } = strands;
  const placeM = placeAhead(arc, graph.startM[arc], intoM);
  const a = vertexAt(strands, placeM, graph.firstSegment[arc >> 1], graph.lastSegment[arc >> 1]);
  const lengthM = atM[a + 1] - atM[a];
  const lonPerM = (lonDeg[a + 1] - lonDeg[a]) / lengthM;
  const latPerM = (latDeg[a + 1] - latDeg[a]) / lengthM;
  place.lonDeg = wrapDeg(lonDeg[a] + lonPerM * (placeM - atM[a]));
  place.latDeg = latDeg[a] + latPerM * (placeM - atM[a]);
  place.east = (arc & 1 ? -lonPerM : lonPerM) * place.metresPerLon;
  place.north = (arc & 1 ? -latPerM : latPerM) * place.metresPerLat;
  return place;
}
