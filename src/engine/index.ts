// The library's main entry, "ommgps": numbers in, numbers out. Everything here is kept for good.
export { OmmgpsError, type ErrorCode } from './errors';
export type { LineFeature, LineSet } from './features';
export { matchTrip } from './match';
export { LiveMatcher, type LiveEpoch, type LivePosition } from './methods/live/live-matcher';
export type { Notice } from './notices';
export { METHODS, REASONS, SOURCES, type Method, type Positions, type Traversal, type TripResult } from './positions';
export { prepareGuide, type Guide, type MatchContext } from './roads/guide';
export { resolveSettings, type Settings } from './settings/table';
export type { OdometerLog, Track, Trip } from './trip';
