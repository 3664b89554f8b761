/**
 * Starts the compiled worker.ts. `new Worker(url)` refuses another origin, as when a portal loads the widget from its
 * own server, but a Blob that imports the script works from anywhere.
 */
export function startWorker(workerUrl: string, onCrash: (cause: unknown) => void): Worker {
  const script = `self.ommgpsWorkerUrl = ${JSON.stringify(workerUrl)}; importScripts(self.ommgpsWorkerUrl);`;
  const blobUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  try {
    const worker = new Worker(blobUrl, { name: 'ommgps' });
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      onCrash(new Error(event.message));
    });
    return worker;
  } finally {
    URL.revokeObjectURL(blobUrl);
  }
}
