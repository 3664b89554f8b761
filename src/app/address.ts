export type Address = { itemId: string } | { layerUrl: string };

const ITEM_ID = /^[0-9a-f]{32}$/i;
const SERVICE_PATH = /^.*?\/(?:Feature|Map|Image|VectorTile)Server(?:\/\d+)?(?=\/|$)/i;

/** What an analyst pastes: an item's id, its page, a Map Viewer link or a service's address. Drops any token. */
export function parseAddress(pasted: string): Address | undefined {
  const text = pasted.trim();
  if (ITEM_ID.test(text)) return { itemId: text };
  if (!/^https?:/i.test(text) || !URL.canParse(text)) return undefined;
  const { origin, pathname, searchParams } = new URL(text);
  const service = SERVICE_PATH.exec(pathname);
  if (service) return { layerUrl: origin + service[0] };
  const itemId = ['webmap', 'id', 'layers'].map((key) => searchParams.get(key) ?? '').find((id) => ITEM_ID.test(id));
  if (itemId) return { itemId };
  const layerUrl = searchParams.get('url');
  return layerUrl ? parseAddress(layerUrl) : undefined;
}
