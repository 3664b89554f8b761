import type { Layer, LayerId } from '../../src/reports/layer';
import { createReports, type LayerOptions } from '../../src/reports/layers';
import type { MatchedTrip } from '../../src/reports/matched-trip';
import { LayerCollector } from '../../src/reports/parts/collector';
import { PartPlacer } from '../../src/reports/parts/layer-part';
import { ServiceReports } from '../../src/reports/service-reports';

/** Whole layers, of trips that are all at hand. */
export function buildLayers(trips: MatchedTrip[], options: LayerOptions = {}): Partial<Record<LayerId, Layer>> {
  const reports = createReports(options, new ServiceReports(options));
  const [placer, collector] = [new PartPlacer(), new LayerCollector()];
  trips.forEach(({ result }, place) => placer.addTrip(result.tripId, place));
  const layers = [...trips.flatMap((trip) => reports.add(trip)), ...reports.finish()];
  for (const layer of layers) collector.add(placer.place(layer));
  return collector.finish();
}
