import type { Division } from '../sums/breakdown';
import { LayerBuilder } from '../layer-builder';
import type { MatchedTrip } from '../matched-trip';
import type { Report } from '../report';
import type { RoadLayer } from '../roads/road-layer';
import type { Observation } from '../service/observation';
import { LAYER_SPECS } from '../specs';
import { RoadSegments } from './road-segments';
import { StopSegments } from './stop-segments';

/** Speeds from stop to stop. Where no trip went from one stop to another, road by road. */
export function segmentSpeedsReport(
  observe: (trip: MatchedTrip) => Observation,
  division: Division,
  roads?: RoadLayer,
): Report {
  const ofStops = new StopSegments(division);
  let ofRoads = roads && new RoadSegments(roads, division);
  return {
    add(trip) {
      const observation = observe(trip);
      const { day, showsHalts, motion, calls } = observation;
      if (calls.length > 1) ofRoads = undefined;
      (ofRoads ?? ofStops).add(observation, { day, showsHalts, motion });
      return [];
    },
    finish() {
      const builder = new LayerBuilder(LAYER_SPECS.segment_speeds);
      for (const segment of (ofRoads ?? ofStops).segments) segment.addRowsTo(builder);
      return [builder.build()];
    },
  };
}
