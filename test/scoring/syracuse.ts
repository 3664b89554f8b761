import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { groupBy } from '../../src/engine/group-by';
import { runJob } from '../../src/pipeline/run-job';
import { rowsOf } from '../reports/drives';
import { dataFile, dataPath } from '../shared-data';

// Syracuse's snow ploughs, with no setting, against their odometers.

const MILE_M = 1609.344;
const sum = (values: number[]) => values.reduce((total, value) => total + (value || 0), 0);

export async function scoreSyracuse() {
  const { layers, service } = await runJob({
    track: { kind: 'files', files: [dataFile('syracuse/gps_data.csv')] },
    roads: { kind: 'files', files: [dataFile('syracuse/streets.zip')] },
    layers: ['trips', 'coverage'],
  });
  const text = readFileSync(dataPath('syracuse/gps_data.csv'), 'utf8');
  const { data } = Papa.parse<Record<string, number>>(text, {
    header: true,
    skipEmptyLines: true,
    dynamicTyping: true,
  });
  const miles = [...groupBy(data, (row) => row.truck_name).values()].map((own) => {
    const readings = own.flatMap((row) => row['odometer.value'] || []);
    return readings.length > 0 ? Math.max(...readings) - Math.min(...readings) : 0;
  });
  return {
    streets: layers.coverage.rowCount,
    driven: rowsOf(layers.coverage).filter(({ passes }) => passes > 0).length,
    doubtful: service.streets.doubtful,
    tripsM: sum(rowsOf(layers.trips).map((trip) => trip.length_m)),
    odometersM: MILE_M * sum(miles),
  };
}
