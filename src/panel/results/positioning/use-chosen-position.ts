import { useKept } from '../../state/use-kept';

export interface ChosenPosition {
  tripId: string;
  /** Of the layer of positions. */
  row?: number;
}

/** The trip on the timeline, and the position marked in it. */
export function useChosenPosition(): [ChosenPosition | undefined, (chosen: ChosenPosition) => void] {
  return useKept<ChosenPosition | undefined>('chosenTrip', undefined);
}
