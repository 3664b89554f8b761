import { OmmgpsError, type ErrorCode } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { formatInWords, formatOf, formatsHolding, readerOf } from '../catalogue/formats';
import { unpack } from '../containers/unpack';
import { placeLayer } from '../features/place-layer';
import type { SourceLayer, Wanted } from '../features/source-layer';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { findFeeds } from '../readers/gtfs/feed';
import type { ReaderInput } from '../readers/reader';
import { isSidecar } from '../text/sidecars';

/** The failures that mean "this is not a layer", as against "this layer is damaged". */
const NOT_A_LAYER: ErrorCode[] = ['unknown-format', 'missing-column', 'empty-input', 'unsupported'];

/** Every layer in the files, in WGS 84. */
export async function readLayers(
  given: InputFile[],
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
  area?: ReaderInput['area'],
): Promise<SourceLayer[]> {
  const holdsWanted = ({ features }: SourceLayer): boolean => features.some((feature) => feature[wanted].length > 0);
  const files = unpack(given);
  const feeds = findFeeds(files);
  const layers: SourceLayer[] = [];
  for (const feed of feeds) {
    const { gtfsLayer } = await import('../readers/gtfs/gtfs');
    layers.push(await gtfsLayer(feed, wanted, options, notify));
  }

  const passedOver: OmmgpsError[] = [];
  const tracks: { layer: SourceLayer; notices: Notice[] }[] = [];
  for (const file of files) {
    if (isSidecar(file) || feeds.some((feed) => feed.files.includes(file))) continue;
    try {
      const notices: Notice[] = [];
      const source = { file, beside: files, options, notify: (told: Notice) => void notices.push(told), area };
      for (const layer of await layersOf(source, wanted)) {
        if (layer.isTrack) tracks.push({ layer, notices: notices.splice(0) });
        else layers.push(layer);
      }
      notices.forEach((told) => notify(told));
    } catch (error) {
      // Archives come with licences, manuals and icons.
      if (given.includes(file) || !(error instanceof OmmgpsError) || !NOT_A_LAYER.includes(error.code)) throw error;
      passedOver.push(error);
    }
  }
  // A folder often holds the vehicle's own track beside its route, and a track would match itself best.
  const hasBetter = wanted === 'lines' ? layers.some(holdsWanted) : feeds.length > 0;
  for (const { layer, notices } of tracks) {
    if (hasBetter) {
      passedOver.push(notALayer(msg`It is a table of timed positions, such as a track.`, wanted, layer.name));
    } else {
      layers.push(layer);
      notices.forEach((told) => notify(told));
    }
  }
  if (layers.length === 0) throw passedOver[0] ?? noMainFile(files);
  for (const { file, text } of passedOver)
    notify(notice('info', 'file-skipped', msg`Passed over. ${text.problem}`, { file }));

  const names = layers.filter(holdsWanted).map(({ name }) => name);
  if (names.length > given.length) {
    const text = msg`These layers were joined into one: ${names.join(', ')}. Unpack the archive to give only one.`;
    notify(notice('assumption', 'layers-joined', text, { file: given[0].name }));
  }
  for (const layer of layers) await placeLayer(layer, options, notify);
  return layers;
}

export function sourceName(layers: SourceLayer[], given: InputFile[]): string {
  return layers.length === 1 || given.length > 1 ? layers[0].name : given[0].name;
}

function noMainFile(files: InputFile[]): OmmgpsError {
  const problem =
    files.length > 0 ? msg`This file only goes with a layer, and holds no geometry itself.` : msg`No file was given.`;
  const remedy = msg`Give the layer’s main file. For a shapefile, give the .shp with its .dbf and .prj, or a zip of them.`;
  return new OmmgpsError('missing-input', problem, remedy, { file: files.at(0)?.name });
}

async function layersOf(source: ReaderInput, wanted: Wanted): Promise<SourceLayer[]> {
  const format = formatOf(source.file);
  const reader = format.holds.includes(wanted) ? await readerOf(format) : {};
  if (reader.layers) return reader.layers(source, wanted);
  const kind = wanted === 'lines' ? msg`lines` : msg`points`;
  throw notALayer(
    msg`This is not a layer of ${kind}: it looks like ${formatInWords(format)}.`,
    wanted,
    source.file.name,
  );
}

function notALayer(problem: Message, wanted: Wanted, file: string): OmmgpsError {
  return new OmmgpsError('unknown-format', problem, msg`Give ${formatsHolding(wanted)}.`, { file });
}
