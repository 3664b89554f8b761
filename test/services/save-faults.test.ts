import fc from 'fast-check';
import { createFetchRequest } from '../../src/services/fetch-request';
import { saveLayers } from '../../src/services/save-layer';
import { countRows, describeSave } from '../../src/services/save-report';
import {
  addTarget,
  edits,
  held,
  layerOf,
  saveLayer,
  summary,
  tripRows,
  useStandIn,
  WITHOUT_SAVE_FIELDS,
} from './stand-in';

const t = useStandIn();
const OLD = tripRows({ to: 30 });
/** Two batches. */
const NEW = tripRows({ to: 300, shiftDeg: 0.00001 });

async function withOldSave(changes = {}) {
  const url = addTarget(t.server, changes);
  await saveLayer(layerOf(OLD), url, t.options);
  t.server.calls.length = 0;
  return url;
}
const sentRows = () => edits(t.server).reduce((sum, call) => sum + JSON.parse(call.params.adds ?? '[]').length, 0);

/** Makes ten batches or so of the new rows, and counts the most that were under way at once. */
function inSmallBatches() {
  let underWay = 0;
  const options = {
    ...t.options,
    largestBatch: 20_000,
    mostAtOnce: 0,
    async request(call) {
      if (!call.params.adds) return t.options.request(call);
      options.mostAtOnce = Math.max(options.mostAtOnce, ++underWay);
      return t.options.request(call).finally(() => underWay--);
    },
  };
  return options;
}

describe('with several batches under way', () => {
  it.each(
    ['rate-limit', 'server-error', 'error-body', 'timeout-after-edit', 'late-edit'].flatMap((kind) =>
      [1, 3].map((times) => [kind, times]),
    ),
  )('%s, %i times, leaves exactly the right features', async (kind, times) => {
    const [url, options] = [await withOldSave(), inSmallBatches()];
    t.server.faults.add({ kind, operation: 'applyEdits', skip: 4, times });
    const report = await saveLayer(layerOf(NEW), url, options);
    expect(t.server.faults.pending).toEqual([]);
    expect(report).toMatchObject({ complete: true, layers: [{ added: 300, oldRemaining: 0, missing: [] }] });
    expect(held(t.server, url)).toEqual(summary(NEW));
    expect(options.mostAtOnce).toBe(4);
  });

  it.each(['expired-token', 'rate-limit', 'server-error'])(
    'a lasting %s is reported exactly, and resumed',
    async (kind) => {
      const url = await withOldSave();
      t.server.faults.add({ kind, operation: 'applyEdits', skip: 5, times: Infinity });
      const missing = (await saveLayer(layerOf(NEW), url, inSmallBatches())).layers[0].missing.flatMap(
        ({ rows }) => rows,
      );
      expect(missing.length).toBeGreaterThan(0);
      expect(held(t.server, url)).toEqual(summary([...OLD, ...NEW.filter((_, row) => !missing.includes(row))]));
      t.server.faults.clear();
      expect((await saveLayer(layerOf(NEW), url, inSmallBatches())).layers[0].added).toBe(missing.length);
      expect(held(t.server, url)).toEqual(summary(NEW));
    },
  );

  it('bad rows that come back as error 500 stop no other, on resuming either', async () => {
    const url = addTarget(t.server, { quirks: { rollback: 'error-500' } });
    const bad = [0, 140, 141, 142, 299];
    const rows = NEW.map((row, i) => (bad.includes(i) ? { ...row, road_id: '<script>' } : row));
    for (const added of [295, 0]) {
      const report = await saveLayer(layerOf(rows), url, inSmallBatches());
      expect(report).toMatchObject({ error: { code: 'save-failed' }, layers: [{ added, missing: [{ rows: bad }] }] });
    }
    expect(held(t.server, url)).toEqual(summary(NEW.filter((_, i) => !bad.includes(i))));
  });

  it('keeps under a gateway’s limit on size, once it has met it', async () => {
    const url = await withOldSave();
    let refusals = 0;
    const request = async (call) =>
      call.params.adds?.length > 40_000 && ++refusals ? { status: 413, body: '' } : t.options.request(call);
    expect((await saveLayer(layerOf(NEW), url, { ...t.options, request })).complete).toBe(true);
    expect(refusals).toBeLessThan(4);
  });
});

it.each([
  ['in a header', 7000, () => t.server.faults.add({ kind: 'busy', operation: 'applyEdits' })],
  [
    'in its error',
    60_000,
    (request) =>
      request.mockResolvedValueOnce({
        status: 200,
        body: { error: { code: 429, details: ['Quota exceeded. Retry after 60 sec.'] } },
      }),
  ],
])('waits as long as the server asks %s', async (_, askedMs, arrange) => {
  const [url, request] = [addTarget(t.server), jest.fn(t.options.request)];
  arrange(request);
  const { setTimeout } = globalThis;
  const timer = jest
    .spyOn(globalThis, 'setTimeout')
    .mockImplementation((wake, ms) => setTimeout(wake, ms === askedMs ? 0 : ms));
  try {
    expect((await saveLayer(layerOf(OLD), url, { ...t.options, request })).complete).toBe(true);
    expect(timer).toHaveBeenCalledWith(expect.anything(), askedMs);
  } finally {
    timer.mockRestore();
  }
});

describe('a fault that passes leaves exactly the right features', () => {
  it.each([
    ['429', { kind: 'rate-limit', operation: 'applyEdits', times: 3 }],
    ['500', { kind: 'server-error', operation: 'applyEdits', skip: 1, times: 2 }],
    ['500 on a query', { kind: 'server-error', operation: 'query', times: 2 }],
    ['an error sent with HTTP 200', { kind: 'error-body', operation: 'applyEdits' }],
    ['a timeout after the adds were applied', { kind: 'timeout-after-edit' }],
    ['a timeout after the deletes were applied', { kind: 'timeout-after-edit', skip: 2 }],
    ['an edit that is applied after we gave it up', { kind: 'late-edit', skip: 1 }],
    ['a feature refused once', { kind: 'refuse-feature', skip: 7 }],
    ['a deletion refused once', { kind: 'refuse-delete', skip: 3 }],
    ['an empty page with more to come', { kind: 'empty-page', times: 2 }],
    ['lists of ids cut short', { kind: 'short-id-list', times: 2 }],
  ])('%s', async (_, fault) => {
    const url = await withOldSave();
    t.server.faults.add(fault);
    const report = await saveLayer(layerOf(NEW), url, t.options);
    expect(t.server.faults.pending).toEqual([]);
    expect(report).toMatchObject({ complete: true, layers: [{ added: 300, oldRemaining: 0, missing: [] }] });
    expect(held(t.server, url)).toEqual(summary(NEW));
  });

  it('sends nothing twice after an answer that never came', async () => {
    const url = await withOldSave();
    t.server.faults.add({ kind: 'hang-after-edit' });
    const patient = t.options.request;
    let first = true;
    const request = async (call) => {
      if (!first || !call.url.endsWith('/applyEdits')) return patient(call);
      first = false;
      void patient(call);
      while (t.server.features(url).length === OLD.length) await new Promise((resolve) => setTimeout(resolve, 5));
      return { status: 0, failure: 'timeout', message: '' };
    };
    expect((await saveLayer(layerOf(NEW), url, { ...t.options, request })).complete).toBe(true);
    expect(held(t.server, url)).toEqual(summary(NEW));
    expect(sentRows()).toBe(300);
  });

  it('even when the store alters what arrived', async () => {
    const url = addTarget(t.server, { quirks: { dropsMilliseconds: true } });
    t.server.faults.add({ kind: 'timeout-after-edit' });
    const rows = OLD.map((row) => ({ ...row, time_utc: row.time_utc + 200 }));
    expect((await saveLayer(layerOf(rows), url, t.options)).complete).toBe(true);
    expect(held(t.server, url)).toEqual(summary(OLD));
  });
});

describe('a fault that lasts is reported exactly, and the same call resumes', () => {
  it.each([undefined, 'each', 'whole', 'error-500'])('one feature refused, with rollback %s', async (rollback) => {
    const url = await withOldSave({ quirks: { rollback } });
    t.server.faults.add({ kind: 'refuse-feature', skip: 7, times: Infinity });
    const report = await saveLayer(layerOf(NEW), url, t.options);
    expect(report).toMatchObject({
      complete: false,
      error: { code: 'save-failed' },
      layers: [{ added: 299, removed: 0, oldRemaining: 30, missing: [{ tripId: 'bus', rows: [7] }] }],
    });
    expect(describeSave(report).join('\n')).toMatch(
      /Missing: row 8 of trip "bus". The service refused: .*Insert failed/,
    );
    expect(held(t.server, url)).toEqual(summary([...OLD, ...NEW.toSpliced(7, 1)]));

    t.server.faults.clear();
    const resumed = await saveLayer(layerOf(NEW), url, t.options);
    expect(resumed).toMatchObject({ complete: true, layers: [{ added: 1, unchanged: 299, removed: 30 }] });
    expect(held(t.server, url)).toEqual(summary(NEW));
  });

  it('a token that expires half-way', async () => {
    const url = await withOldSave();
    const signedIn = () => ({
      ...t.options,
      request: createFetchRequest({ token: t.server.issueToken(), tokenUrls: [url] }),
    });
    const report = await saveLayer(layerOf(NEW), url, { ...signedIn(), progress: () => t.server.expireTokens() });
    expect(report.error).toMatchObject({ code: 'auth', problem: expect.stringContaining('expired') });
    expect(describeSave(report)[1]).toContain('Missing: 50 rows (251-300) of trip "bus"');
    expect(held(t.server, url)).toEqual(summary([...OLD, ...NEW.slice(0, 250)]));

    expect((await saveLayer(layerOf(NEW), url, signedIn())).layers[0]).toMatchObject({ added: 50, unchanged: 250 });
    expect(held(t.server, url)).toEqual(summary(NEW));
  });

  it('a server that stays down, with the later layers listed too', async () => {
    t.server.faults.add({ kind: 'server-error', operation: 'applyEdits', times: Infinity });
    const layers = { positions: layerOf(OLD), raw_fixes: layerOf(OLD, 'raw_fixes') };
    const report = await saveLayers(layers, t.server.resultsUrl, t.options);
    expect(report.error.code).toBe('service');
    expect(report.layers.map((layer) => countRows(layer.missing))).toEqual([30, 30]);
    expect(edits(t.server)).toHaveLength(5);
  });

  it('a batch whose arrival cannot be checked', async () => {
    const url = await withOldSave();
    t.server.faults.add({ kind: 'timeout-after-edit' });
    t.server.faults.add({ kind: 'server-error', operation: 'query', skip: 3, times: Infinity });
    const { missing } = (await saveLayer(layerOf(NEW), url, t.options)).layers[0];
    expect(missing.map(({ rows, reason }) => [rows.length, reason.slice(0, 8)])).toEqual([
      [250, 'Sent, bu'],
      [50, 'The save'],
    ]);
  });

  it('a layer that refuses every request', async () => {
    const url = await withOldSave();
    t.server.faults.add({ kind: 'error-body', operation: 'applyEdits', times: Infinity });
    const report = await saveLayer(layerOf(NEW), url, t.options);
    expect(report.error.problem).toContain('one feature after another');
    expect(edits(t.server).length).toBeLessThan(40);
    expect(held(t.server, url)).toEqual(summary(OLD));
  });

  it('old features that may not be deleted', async () => {
    const url = await withOldSave();
    t.server.faults.add({ kind: 'refuse-delete', times: Infinity });
    const report = await saveLayer(layerOf(NEW), url, t.options);
    expect(report).toMatchObject({ complete: false, layers: [{ added: 300, oldRemaining: 30, missing: [] }] });
    expect(report.error.problem).toContain('belongs to another user');
  });

  it('a server that claims success and stores nothing', async () => {
    const url = await withOldSave();
    const request = async (call) => {
      if (!call.params.adds) return t.options.request(call);
      const addResults = JSON.parse(call.params.adds).map((_, i) => ({ success: true, objectId: 9000 + i }));
      return { status: 200, body: { addResults } };
    };
    const report = await saveLayer(layerOf(NEW), url, { ...t.options, request });
    expect(countRows(report.layers[0].missing)).toBe(300);
    expect(held(t.server, url)).toEqual(summary(OLD));
  });

  it('cancelling', async () => {
    const url = await withOldSave();
    const control = new AbortController();
    const report = await saveLayer(layerOf(NEW), url, {
      ...t.options,
      signal: control.signal,
      progress: () => control.abort(),
    });
    expect(report).toMatchObject({ error: { code: 'cancelled' }, layers: [{ added: 250, oldRemaining: 30 }] });
    expect(report.layers[0].missing[0].reason).toBe('The save stopped before sending.');
  });
});

it('loses nothing under any mix of faults, and is exact once they end', async () => {
  const kinds =
    'expired-token rate-limit server-error error-body timeout-after-edit refuse-feature refuse-delete empty-page';
  const fault = fc.record({
    kind: fc.constantFrom(...kinds.split(' ')),
    skip: fc.integer({ min: 1, max: 6 }),
    times: fc.constantFrom(1, 2, 7),
  });
  const other = tripRows({ id: 'tram', to: 5 });
  const [before, after] = [tripRows({ to: 8 }), tripRows({ to: 12, shiftDeg: 0.00001 })];
  const property = fc.asyncProperty(fc.array(fault, { maxLength: 4 }), fc.boolean(), async (faults, plain) => {
    const url = addTarget(t.server, { maxRecordCount: 5, fields: plain ? WITHOUT_SAVE_FIELDS : {} });
    await saveLayer(layerOf([...before, ...other]), url, t.options);
    for (const each of faults) t.server.faults.add({ ...each, ...(each.kind === 'timeout-after-edit' && { skip: 0 }) });
    // One or two rows a batch, so that several are under way.
    const report = await saveLayer(layerOf(after), url, { ...t.options, largestBatch: 1000 });

    const missing = report.layers[0].missing.flatMap((group) => group.rows);
    const claimed = after.filter((_, row) => !missing.includes(row));
    expect(held(t.server, url)).toEqual(
      expect.arrayContaining(summary([...claimed, ...other, ...(missing.length ? before : [])])),
    );
    if (report.complete) expect(held(t.server, url)).toEqual(summary([...after, ...other]));

    t.server.faults.clear();
    expect((await saveLayer(layerOf(after), url, t.options)).complete).toBe(true);
    expect(held(t.server, url)).toEqual(summary([...after, ...other]));
  });
  await fc.assert(property, { seed: 7, numRuns: 12 });
});
