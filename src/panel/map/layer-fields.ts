import React from 'react';
import { parseAddress } from '../../services/address';
import type { Origin } from '../draft';
import { sendThroughSdk } from './esri-request';

async function fieldsAt(address: string, signal: AbortSignal): Promise<string[]> {
  const { url, token, parameters } = parseAddress(address);
  const reply = await sendThroughSdk(
    { url, params: { ...parameters, f: 'json', ...(token && { token }) }, method: 'get', response: 'json' },
    signal,
  );
  const { fields } = ('body' in reply ? reply.body : {}) as { fields?: { name: string }[] };
  return fields?.map(({ name }) => name) ?? [];
}

/** The field names of a layer on the map or at an address. Empty while they are unknown. */
export function useLayerFields(origin: Origin): string[] {
  const address = origin.kind === 'address' ? origin.url : '';
  const [fetched, setFetched] = React.useState<string[]>([]);
  React.useEffect(() => {
    setFetched([]);
    const stop = new AbortController();
    // A wrong address is explained when the match runs.
    if (address) fieldsAt(address, stop.signal).then(setFetched, () => undefined);
    return () => stop.abort();
  }, [address]);
  return origin.kind === 'layer' ? origin.entry.fields : fetched;
}
