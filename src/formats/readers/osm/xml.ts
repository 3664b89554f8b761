import { coordinate } from '../../features/source-layer';
import { decodeText } from '../../text/decode';
import { parseXml, type XmlElement } from '../../text/xml';
import type { ReaderInput } from '../reader';
import { addListedNodes, type NodePlaces, type OsmRoads } from './roads';

export async function readXml({ file, options, notify }: ReaderInput, roads: OsmRoads): Promise<NodePlaces> {
  const nodes: number[] = [];
  const addNode = (id: string, { lon, lat }: Record<string, string>): void => {
    if (lat !== undefined) nodes.push(Number(id), coordinate(lon), coordinate(lat));
  };
  const take = ({ name, attributes, children }: XmlElement): void => {
    // An editor keeps what was deleted in its file, until that is uploaded.
    if (attributes.action === 'delete' || attributes.visible === 'false') return;
    if (name === 'node') addNode(attributes.id, attributes);
    if (name !== 'way') return;
    const named = (wanted: string): Record<string, string>[] =>
      children.filter((child) => child.name === wanted).map((child) => child.attributes);
    const [tags, members] = [new Map(named('tag').map(({ k, v }) => [k, v])), named('nd')];
    const nodeIds = members.map(({ ref }) => Number(ref));
    // Overpass can give each node's place within the way.
    if (roads.addWay(Number(attributes.id), tags, nodeIds)) for (const member of members) addNode(member.ref, member);
  };
  await parseXml(decodeText(file, options, notify), file.name, take);
  return addListedNodes(roads.nodesWanted(), nodes);
}
