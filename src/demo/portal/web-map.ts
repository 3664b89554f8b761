import type { Bounds } from '../../engine/geodesy/bounds';

export const WEB_MAP_ID = '00000000000000000000000000000001';

/** A web map of the given layers, with no basemap to fetch from elsewhere. */
export function webMapOf(layers: { title: string; url: string }[], bounds?: Bounds): object {
  const spatialReference = { wkid: 4326 };
  return {
    version: '2.30',
    spatialReference: { wkid: 102100, latestWkid: 3857 },
    baseMap: { title: 'None', baseMapLayers: [] },
    operationalLayers: layers.map((layer) => ({ ...layer, id: layer.title, layerType: 'ArcGISFeatureLayer' })),
    ...(bounds && {
      initialState: {
        viewpoint: {
          targetGeometry: {
            xmin: bounds.westDeg,
            ymin: bounds.southDeg,
            xmax: bounds.eastDeg,
            ymax: bounds.northDeg,
            spatialReference,
          },
        },
      },
    }),
  };
}
