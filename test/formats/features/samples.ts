export const textFile = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
export const jsonFile = (json, name = 'layer.json') => textFile(name, JSON.stringify(json));

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: type && { type, coordinates },
});
export const collection = (...features) => ({ type: 'FeatureCollection', features });

/** Invented streets in London: one plain, one in two parts. */
export const HIGH_STREET = [
  [-0.12, 51.5],
  [-0.119, 51.501],
  [-0.117, 51.5012],
];
export const CAFE_ROW = [
  [
    [-0.117, 51.5012],
    [-0.116, 51.502],
  ],
  [
    [-0.115, 51.503],
    [-0.114, 51.5031],
  ],
];
export const STREETS = collection(
  feature('LineString', HIGH_STREET, { name: 'High Street', lanes: 2 }),
  feature('MultiLineString', CAFE_ROW, { name: 'Café “Row” & Co', lanes: 1 }),
);
export const STOPS = collection(
  feature('Point', [-0.12, 51.5], { name: 'Bridge' }),
  feature('Point', [-0.117, 51.5012], { name: 'Market' }),
);

export const GPX = `<?xml version="1.0"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:x">
<wpt lat="51.5" lon="-0.12"><name>Bridge</name></wpt>
<rte><name>Planned</name><rtept lat="1" lon="2"><extensions><x:RoutePointExtension><x:rpt lat="1.5" lon="2.2"/></x:RoutePointExtension></extensions></rtept><rtept lat="3" lon="4"/></rte>
<trk><name>Driven</name><trkseg/><trkseg><trkpt lat="5" lon="6"/><trkpt lat="7" lon="8"/></trkseg></trk>
</gpx>`;

export const KML = `<?xml version="1.0"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document><Folder>
<Placemark><name>Bridge</name><Point><coordinates>-0.12,51.5,0</coordinates></Point></Placemark>
<Placemark><name>Line 9</name><ExtendedData><Data name="dir"><value>0</value></Data></ExtendedData>
<MultiGeometry><LineString><coordinates> 1, 2,30
3,4 </coordinates></LineString><gx:Track><gx:coord>5 6 0</gx:coord><gx:coord/><gx:coord>7 8 0</gx:coord></gx:Track></MultiGeometry></Placemark>
</Folder></Document></kml>`;

export const GTFS = {
  'agency.txt': 'agency_id,agency_name\n1,Town Buses\n',
  'shapes.txt':
    'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nout,51.502,-0.118,10\nback,51.502,-0.118,1\nout,51.5,-0.12,2\nout,51.501,-0.119,9\nback,51.5,-0.12,2\n',
  'routes.txt': 'route_id,route_short_name,route_long_name,route_type\nr1,07,"Bridge, Market",3\n',
  'trips.txt':
    'route_id,service_id,trip_id,direction_id,shape_id\nr1,all,t1,0,out\nr1,all,t2,1,back\nr1,all,t3,0,out\n',
  'stops.txt':
    'stop_id,stop_name,stop_lat,stop_lon,location_type\ns1,Bridge,51.5,-0.12,\ns2,Market,51.502,-0.118,0\nhall,Station,51.5,-0.121,1\n',
  'stop_times.txt': 'trip_id,stop_id,stop_sequence\nt1,s1,1\nt1,s2,2\nt2,s2,1\n',
};

export const WKT_CSV =
  'id,geom\n1,"LINESTRING (1 2, 3 4)"\n2,"multilinestring z ((5 6 1,7 8 1),(9 10 1,1.1e1 12 1))"\n3,"SRID=4326;LINESTRINGM(1 2 0,3 4 9)"\n';

export const ESRI_LINES = {
  geometryType: 'esriGeometryPolyline',
  hasM: true,
  spatialReference: { wkid: 102100, latestWkid: 3857 },
  features: [
    {
      attributes: { OBJECTID: 7 },
      geometry: {
        paths: [
          [
            [0, 0, 1],
            [111319.49079327357, 111325.1428663851, null],
          ],
        ],
      },
    },
  ],
};

export const partsOf = ({ parts }) => parts.map((part) => [...part]);
