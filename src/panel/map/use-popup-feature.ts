import type Graphic from '@arcgis/core/Graphic';
import type Layer from '@arcgis/core/layers/Layer';
import type { View } from '../props';
import { entryIdOf } from './catalogue';
import { useWatched } from './use-watched';

export interface PopupFeature {
  entryId: string;
  objectId: number;
}

function shownIn(view: View | undefined): (Graphic & { sourceLayer?: Layer }) | undefined {
  return (view?.popup?.visible && view.popup.selectedFeature) || undefined;
}

/** The feature whose pop-up is open. */
export function usePopupFeature(view: View | undefined): PopupFeature | undefined {
  const objectId = useWatched(() => shownIn(view)?.getObjectId() ?? undefined, [view]);
  const entryId = useWatched(() => {
    // A feature of a map image has only a source layer.
    const layer = shownIn(view)?.sourceLayer ?? shownIn(view)?.layer;
    return layer ? entryIdOf(layer as Layer) : undefined;
  }, [view]);
  return entryId === undefined ? undefined : { entryId, objectId: Number(objectId) };
}
