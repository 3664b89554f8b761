import type { Measurements } from '../epochs/measurements';
import { wrapDeg } from '../geodesy/distance';
import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Place } from '../roads/route/route';
import { doubles } from '../workspace';
import { Course, locateOnArc } from './course';
import type { Step } from './steps';
import { LINK, TERMINAL, type Trellis } from './trellis';

const place = new Place();

/** Reads the edges of a trellis as driving: along which arcs, and how far along at each measurement between two steps. */
export class EdgeReader {
  /** For each measurement, the sum of the odometer's known steps. */
  readonly odometerM: Float64Array;

  constructor(
    readonly trellis: Trellis,
    readonly networks: Network[],
    readonly measurements: Measurements,
  ) {
    this.odometerM = doubles(measurements.length);
    for (let i = 1; i < measurements.length; i++)
      this.odometerM[i] = this.odometerM[i - 1] + (measurements.stepM[i] || 0);
  }

  stepOf(node: number): Step {
    return this.trellis.steps[this.trellis.nodes.step[node]];
  }

  networkOf(node: number): Network {
    return this.networks[this.trellis.nodes.network[node]];
  }

  /** Whether it takes the steps between its ends for the receiver's fault. */
  skipsSteps(edge: number): boolean {
    const { nodes, edges } = this.trellis;
    return nodes.step[edges.to[edge]] > nodes.step[edges.from[edge]] + 1;
  }

  turnsRound(edge: number): boolean {
    const { edges, ways } = this.trellis;
    for (let k = edges.firstArc[edge] + 1; k < this.trellis.endArc(edge); k++)
      if (ways.arc[k] === (ways.arc[k - 1] ^ 1)) return true;
    return false;
  }

  /** The last measurement at which the vehicle still stands at the edge's first node. */
  leavesAt(edge: number): number {
    const { nodes, edges, steps } = this.trellis;
    const to = edges.to[edge];
    if (!edges.parked[edge]) return this.stepOf(edges.from[edge]).endIndex - 1;
    return nodes.arc[to] === TERMINAL ? steps[steps.length - 1].endIndex - 1 : steps[nodes.step[to] - 1].index;
  }

  courseFrom(node: number): Course {
    return new Course(this.networkOf(node), this.trellis.nodes.arc[node], this.trellis.nodes.intoM[node]);
  }

  /** Adds a driven edge to a course that ends at its first node. Returns how far along the course its second lies. */
  drive(edge: number, course: Course): number {
    const { nodes, edges, ways } = this.trellis;
    const to = edges.to[edge];
    const network = this.networkOf(to);
    const first = edges.firstArc[edge];
    const end = this.trellis.endArc(edge);
    if (course.last.network !== network) course.enter(network, ways.arc[first], edges.startM[edge]);
    let overshootM = edges.overshootM[edge];
    for (let k = first + 1; k < end; k++) {
      const left = ways.arc[k - 1];
      const arc = ways.arc[k];
      const lengthM = arcLengthM(network.graph, left);
      if (arc === (left ^ 1)) {
        if (k === end - 1) course.driveTo(lengthM - nodes.intoM[to]);
        const leastM = course.last.toM;
        const furtherM = overshootM > 0 ? overshootM / 2 : this.furthestFixM(edge, network, left, leastM);
        course.driveTo(Math.min(lengthM, leastM + furtherM));
        overshootM -= 2 * (course.last.toM - leastM);
        course.enter(network, arc, lengthM - course.last.toM);
      } else {
        course.driveTo(lengthM);
        course.enter(network, arc, 0);
      }
    }
    course.driveTo(nodes.intoM[to]);
    return course.courseM(nodes.intoM[to]);
  }

  /** How much of an edge has been driven at a measurement between its steps: by the odometer, the fixes or the clock. */
  shareAt(edge: number, i: number): number {
    const { edges } = this.trellis;
    const { timeS, lonDeg, latDeg } = this.measurements;
    const from = this.stepOf(edges.from[edge]);
    const to = this.stepOf(edges.to[edge]);
    if (i >= to.index) return 1;
    const drivenM = from.drivenToM(to);
    const isMeasured = edges.link[edge] === LINK.driven ? drivenM > 0 : drivenM > from.chordToM(to) / 2;
    if (isMeasured) return (this.odometerM[i] - this.odometerM[from.index]) / drivenM;
    if (
      !edges.parked[edge] &&
      !Number.isNaN(lonDeg[i]) &&
      i < this.trellis.steps[this.trellis.nodes.step[edges.from[edge]] + 1].index
    ) {
      const behindM = distanceToM(from, lonDeg[i], latDeg[i]);
      return behindM / (behindM + distanceToM(to, lonDeg[i], latDeg[i])) || 0;
    }
    const startS = timeS[Math.min(i, this.leavesAt(edge))];
    return (timeS[i] - startS) / (timeS[to.index] - startS) || 0;
  }

  /** How far beyond a place of an arc the fixes of an edge went. */
  private furthestFixM(edge: number, network: Network, arc: number, intoM: number): number {
    const { lonDeg, latDeg } = this.measurements;
    const from = this.stepOf(this.trellis.edges.from[edge]);
    const to = this.stepOf(this.trellis.edges.to[edge]);
    if (this.skipsSteps(edge)) return 0;
    place.metresPerLon = from.eastPerDeg;
    place.metresPerLat = from.northPerDeg;
    locateOnArc(network, arc, intoM, place);
    let furthestM = 0;
    for (let i = from.index; i < to.index; i++) {
      const aheadM = place.aheadM(lonDeg[i], latDeg[i]);
      if (aheadM > furthestM && Math.abs(place.leftM(lonDeg[i], latDeg[i])) < 3 * from.sigmaM) furthestM = aheadM;
    }
    return furthestM;
  }
}

export function distanceToM(step: Step, lonDeg: number, latDeg: number): number {
  const eastM = wrapDeg(lonDeg - step.lonDeg) * step.eastPerDeg;
  return Math.sqrt(eastM * eastM + ((latDeg - step.latDeg) * step.northPerDeg) ** 2);
}
