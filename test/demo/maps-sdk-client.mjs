// Uses the stand-in through the real Maps SDK, and prints what came back. Jest cannot load the SDK's modules itself.

// The SDK needs this, and Node 20 lacks it.
Promise.withResolvers ??= () => {
  const parts = {};
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
};
const sdk = async (path) => (await import(`../../maps-sdk/node_modules/@arcgis/core/${path}.js`)).default;
const [config, Graphic, ElevationLayer, FeatureLayer] = await Promise.all(
  ['config', 'Graphic', 'layers/ElevationLayer', 'layers/FeatureLayer'].map(sdk),
);

const { roadsUrl, resultsUrl, layerCount, tilesUrl } = JSON.parse(process.argv[2]);
config.request.useIdentity = false;

const roads = await new FeatureLayer({ url: roadsUrl }).load();
const page = await roads.queryFeatures({
  where: '1=1',
  outFields: ['*'],
  returnGeometry: true,
  outSpatialReference: { wkid: 3857 },
});

const targets = [];
for (let id = 0; id < layerCount; id++) targets.push(await new FeatureLayer({ url: `${resultsUrl}/${id}` }).load());
const point = (source) => new Graphic({ geometry: { type: 'point', x: 13.4, y: 52.5 }, attributes: { source } });
const { addFeatureResults } = await targets[0].applyEdits(
  { addFeatures: [point('gps'), point('x'.repeat(300))] },
  { rollbackOnFailureEnabled: false },
);

const ground = await new ElevationLayer({ url: tilesUrl }).load();
console.log(
  JSON.stringify({
    page: [page.features.length, page.exceededTransferLimit, Math.round(page.features[0].geometry.paths[0][0][0])],
    count: await roads.queryFeatureCount(),
    editable: targets.map((layer) => layer.capabilities.operations.supportsAdd),
    timeField: targets[0].timeInfo.startField,
    errors: addFeatureResults.map((result) => result.error?.details.code ?? null),
    saved: await targets[0].queryFeatureCount(),
    tileLevels: ground.tileInfo.lods.length,
  }),
);
