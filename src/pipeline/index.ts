// The library's second entry, "ommgps/jobs": files and services in, layers out. Everything here is kept for good.
export type { Comparison } from '../reports/evaluation/comparison';
export type { FieldSpec, Layer, LayerId } from '../reports/layer';
export type { LayerPart } from '../reports/parts/layer-part';
export { formatComparison } from '../formats/write/comparison-file';
export type { InputFile } from '../formats/input-file';
export type { ReadOptions } from '../formats/read-options';
export { readSettingsFile } from '../formats/inputs/settings-file';
export type { StreamedFile } from '../formats/streamed/streamed-file';
export { writeLayer } from '../formats/write/write-layer';
export { createFetchRequest } from '../services/fetch-request';
export type { RequestFunction } from '../services/request';
export { compareJob } from './evaluate/compare';
export type { Job, JobHost, JobOutcome, JobResult } from './job';
export { runJob } from './run-job';
export { sampleJob } from './sample';
export { createLayerFile, type LayerFile } from './spill/layer-file';
export { streamJob } from './stream-job';
