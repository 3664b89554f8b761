// The files in 0.1.0/ were made by that version, and are never edited.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAppConfig } from '../../src/app/config';
import { createProgram } from '../../src/cli/program';
import { startDemoServer } from '../../src/demo/server';
import * as engine from '../../src/engine';
import { checkReadOptions } from '../../src/formats/read-options';
import { migrateConfig } from '../../src/panel/config';
import * as jobs from '../../src/pipeline';
import { LAYER_SPECS } from '../../src/reports/specs';
import { parseScenario } from '../../src/simulator/scenario';
import { useWorkspace } from '../cli/run-cli';
import {
  describeExports,
  describeFlags,
  describeLayers,
  describeResults,
  describeShape,
  DRIVE,
  DRIVE_FLAGS,
} from './describe';

const bytesOf = (name: string) => readFileSync(join(__dirname, '0.1.0', name));
const stored = (name: string) => JSON.parse(String(bytesOf(name)));
const released = stored('interface.json');

function lost(before: Record<string, string[]>, now: Record<string, string[]>): string[] {
  return Object.entries(before).flatMap(([name, lines]) =>
    lines.filter((line) => !now[name]?.includes(line)).map((line) => `${name}: ${line}`),
  );
}

const workspace = useWorkspace();
beforeAll(() => Object.entries(DRIVE).forEach(([name, text]) => workspace.write(name, text)));

describe('programs written against 0.1.0 still find', () => {
  it('each command, flag and choice', () => expect(lost(released.flags, describeFlags(createProgram()))).toEqual([]));

  it('each export', () => {
    const now = { ommgps: describeExports(engine), 'ommgps/jobs': describeExports(jobs) };
    expect(lost(released.exports, now)).toEqual([]);
  });

  it('each output field, in its place', () => expect(lost(released.layers, describeLayers(LAYER_SPECS))).toEqual([]));

  it('each part of the library’s results', async () => {
    expect(lost(released.results, await describeResults(engine, jobs))).toEqual([]);
  });

  it('each part of the JSON that the command line prints', async () => {
    const shapeOf = async (command: string) =>
      describeShape(JSON.parse((await workspace.ommgps(`${command} ${DRIVE_FLAGS} --format json`)).stdout));
    expect(lost(released.printed, { inspect: await shapeOf('inspect'), compare: await shapeOf('compare') })).toEqual(
      [],
    );
  });
});

describe('what users stored with 0.1.0 opens whole:', () => {
  it('a settings file', () => {
    const settings = jobs.readSettingsFile({ name: 'settings.json', bytes: bytesOf('settings.json') });
    expect(engine.resolveSettings(settings)).toMatchObject(stored('settings.json').settings);
  });

  it('a scenario', () => {
    const { version, ...scenario } = stored('scenario.json');
    expect(parseScenario({ version, ...scenario })).toMatchObject(scenario);
  });

  it('a widget’s configuration', () => {
    const { version, ...choices } = stored('widget-config.json');
    const config = migrateConfig({ version, ...choices });
    expect(config).toMatchObject(choices);
    expect(() => checkReadOptions(config.trackOptions)).not.toThrow();
  });

  it('the page’s config.json', () => {
    const file = stored('page-config.json');
    const { title, portalUrl, clientId, webMapId, basemap, layers, theme, locale, panel } = file;
    expect(readAppConfig(file, 'https://example.com/')).toMatchObject({
      ...{ title, portalUrl, clientId, webMapId, basemap, layers, theme, locale },
      panel: { inputs: panel.inputs },
    });
  });

  it('saved layers, where the same trip replaces itself although they lack the newer fields', async () => {
    const saved = stored('saved-layers.json');
    const server = await startDemoServer();
    try {
      const url = server.addService('Saved', saved);
      const targets = `--out ${url}/0 --trips-out ${url}/1 --stops-out ${url}/2`;
      const { status, stderr } = await workspace.ommgps(`match ${DRIVE_FLAGS} --lane-offset 3 ${targets}`);
      expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringContaining('error') });
      const keysOf = (features) => features.map(({ attributes }) => attributes.trip_key);
      for (const { id, features } of saved) expect(keysOf(server.features(`${url}/${id}`))).toEqual(keysOf(features));
      expect(server.features(`${url}/0`)[0].attributes.ommgps_settings).toContain('laneOffsetM');
    } finally {
      await server.close();
    }
  });
});
