import { adminUrlOf } from '../address';
import type { ServiceLayer } from '../query/service-layer';
import type { LayerInfo } from '../rest-types';

/** What the signed-in user may do with a layer. */
export interface Rights {
  query: boolean;
  create: boolean;
  delete: boolean;
  /** The layer's editing is off, and only an edit will show whether this user may make one all the same. */
  isUnproven?: boolean;
}

const ALL: Rights = { query: true, create: true, delete: true };
const NOT_SIGNED_IN = [401, 498, 499];

/** A server that does not list its capabilities is left to speak for itself. */
function listedRights({ capabilities }: LayerInfo): Rights {
  const listed = capabilities?.toLowerCase().split(/\s*,\s*/);
  if (!listed) return ALL;
  // Before ArcGIS 10.1, "Editing" stood for every kind of edit.
  const anyEdit = listed.includes('editing') && !listed.some((name) => ['create', 'update', 'delete'].includes(name));
  return {
    query: listed.includes('query'),
    create: listed.includes('create') || anyEdit,
    delete: listed.includes('delete') || anyEdit,
  };
}

function isHosted({ info, connection: { url } }: ServiceLayer): boolean {
  return /\/FeatureServer\//i.test(url) && (Boolean(info.serviceItemId) || /\/Hosted\/|\.arcgis\.com\//i.test(url));
}

/** A hosted layer lists what anyone may do. Its owner and administrators may do everything, whatever it lists. */
export async function rightsTo(target: ServiceLayer): Promise<Rights> {
  const listed = listedRights(target.info);
  if ((listed.query && listed.create && listed.delete) || !isHosted(target)) return listed;
  // Only they get an answer here.
  const { connection } = target;
  const { failure } = await connection.at(adminUrlOf(connection.url)).tryJson('', {}, 'get');
  // A gateway may hide that address even from the owner.
  const isEditingOff = !listed.create && !listed.delete;
  if (failure && (!isEditingOff || NOT_SIGNED_IN.includes(failure.code))) return listed;
  connection.alwaysSignIn();
  return { ...ALL, isUnproven: failure !== undefined };
}
