import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter';
import { createMatcher } from '../pipeline/match/matcher';

if (parentPort) expose(createMatcher(), nodeEndpoint(parentPort));
