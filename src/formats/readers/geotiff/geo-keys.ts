import type { GeoTIFFImage } from 'geotiff';
import { HEIGHT_UNIT_M, type Raster } from '../../terrain/raster';

type GeoKeys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

const USER_DEFINED = 32767;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const METHOD = {
  hotine: 3,
  hotineFromCentre: 9815,
  mercator: 7,
  lambertOneParallel: 9,
  polarStereographic: 15,
  equirectangular: 17,
};
const UNIT_M: Record<number, number | undefined> = { 9001: 1, 9002: HEIGHT_UNIT_M.ft, 9003: HEIGHT_UNIT_M['us-ft'] };

function codeOf(key: unknown): number | undefined {
  return typeof key === 'number' && key > 0 && key < USER_DEFINED ? key : undefined;
}

/** The CRS that a GeoTIFF's keys describe (OGC 19-008). The large table is loaded only for one without a code. */
export async function crsOfKeys(keys: GeoKeys): Promise<Pick<Raster, 'crs' | 'mapUnitM'>> {
  const [projectedCode, geographicCode] = [codeOf(keys.ProjectedCSTypeGeoKey), codeOf(keys.GeographicTypeGeoKey)];
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC;
  // Older ArcGIS gives the code of the State Plane zone in metres, and feet as the unit.
  if (projectedCode && !isGeographic) return { crs: projectedCode, mapUnitM: UNIT_M[keys.ProjLinearUnitsGeoKey] };

  const esriWkt = /ESRI PE String = (.*\])/.exec(
    `${keys.PCSCitationGeoKey}\n${keys.GTCitationGeoKey}\n${keys.GeogCitationGeoKey}`,
  );
  if (esriWkt) return { crs: esriWkt[1] };
  const hasProjection = !isGeographic && (codeOf(keys.ProjectionGeoKey) ?? keys.ProjCoordTransGeoKey) !== undefined;
  if (!hasProjection && keys.GTModelTypeGeoKey === PROJECTED) return {};
  if (!hasProjection && geographicCode) return { crs: geographicCode };
  if (!hasProjection && !isGeographic) return {};

  const { toProj4 } = await import('geotiff-geokeys-to-proj4');
  const { proj4, conversionParameters, isGCS } = toProj4(keys);
  const missed = missedParameters(keys);
  if (hasProjection && isGCS && !missed) return {};
  // That table has few datum shifts. A datum's code is that of its geographic system plus 2000.
  const datumCode = geographicCode ?? keys.GeogGeodeticDatumGeoKey - 2000;
  const datum = datumCode > 0 ? ` +datum_of=EPSG:${datumCode}` : '';
  return { crs: proj4 + missed + datum, mapUnitM: isGCS ? UNIT_M[keys.ProjLinearUnitsGeoKey] : conversionParameters.x };
}

/** Parameters that the table gets wrong for some projections. In a proj string the later of two values holds. */
function missedParameters(keys: GeoKeys): string {
  const centreLonDeg = keys.ProjCenterLongGeoKey ?? keys.ProjNatOriginLongGeoKey ?? 0;
  switch (keys.ProjCoordTransGeoKey) {
    case METHOD.hotine:
    case METHOD.hotineFromCentre: {
      const azimuthDeg = keys.ProjAzimuthAngleGeoKey;
      // Switzerland and Hungary: proj4's general formula breaks down when the axis runs east.
      if (azimuthDeg === 90 && keys.ProjCoordTransGeoKey === METHOD.hotineFromCentre)
        return ` +proj=somerc +lon_0=${centreLonDeg}`;
      const origin = keys.ProjCoordTransGeoKey === METHOD.hotine ? ' +no_uoff' : '';
      return ` +proj=omerc +lonc=${centreLonDeg} +alpha=${azimuthDeg} +gamma=${keys.ProjRectifiedGridAngleGeoKey ?? azimuthDeg}${origin}`;
    }
    case METHOD.mercator:
      return keys.ProjStdParallel1GeoKey ? ` +lat_ts=${keys.ProjStdParallel1GeoKey}` : '';
    case METHOD.lambertOneParallel:
      return ` +lat_1=${keys.ProjNatOriginLatGeoKey}`;
    case METHOD.polarStereographic: {
      const trueLatDeg = keys.ProjNatOriginLatGeoKey ?? 90;
      return ` +proj=stere +lat_0=${90 * Math.sign(trueLatDeg)} +lat_ts=${trueLatDeg} +lon_0=${keys.ProjStraightVertPoleLongGeoKey ?? centreLonDeg}`;
    }
    case METHOD.equirectangular:
      return ` +lat_ts=${keys.ProjStdParallel1GeoKey ?? 0}`;
    default:
      return '';
  }
}

/** Metres in the unit of height that the keys state, if they do. */
export async function heightUnitOfKeys(keys: GeoKeys): Promise<number | undefined> {
  const verticalCode = codeOf(keys.VerticalCSTypeGeoKey);
  const statedM = UNIT_M[keys.VerticalUnitsGeoKey];
  if (statedM || !verticalCode) return statedM;
  const { toProj4 } = await import('geotiff-geokeys-to-proj4');
  const { conversionParameters, errors } = toProj4({ VerticalCSTypeGeoKey: verticalCode });
  return errors.verticalCsNotSupported ? undefined : conversionParameters.z;
}

/** 4979 is WGS 84 in three dimensions; 5001 to 5033 are the ellipsoids of GeoTIFF 1.0. */
export function hasEllipsoidalHeights({ VerticalCSTypeGeoKey: code }: GeoKeys): boolean {
  return code === 4979 || code === 4937 || (code >= 5001 && code <= 5033);
}
