import { expose } from 'comlink';

declare let __webpack_public_path__: string;

// A worker started from a Blob cannot tell where its script came from, so the Blob leaves the address behind.
const { ommgpsWorkerUrl } = globalThis as { ommgpsWorkerUrl?: string };
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- webpack reads it to find the chunks
if (ommgpsWorkerUrl) __webpack_public_path__ = new URL('.', ommgpsWorkerUrl).href;

expose({});
