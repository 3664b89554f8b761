/** Lets the page paint and take input, then throws if the work was cancelled. A timer would crawl in a hidden tab. */
export async function yieldToPage(signal: AbortSignal): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  signal.throwIfAborted();
}
