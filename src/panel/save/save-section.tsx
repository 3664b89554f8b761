import React from 'react';
import { withoutToken } from '../../services/address';
import { resultBounds } from '../../services/result-bounds';
import type { SaveTarget } from '../../services/save-layer';
import { sameUrl, titleOf } from '../draft';
import type { ResultLayer } from '../props';
import type { Setup } from '../setup';
import { useKept } from '../state/use-kept';
import { useText } from '../text/text';
import { Button, isRepeatClick } from '../ui/calcite';
import { SelectField, SwitchField, TextField, type Choice } from '../ui/fields';
import { ErrorCallout } from '../ui/notices';
import { ProgressLine } from '../ui/progress-line';
import { Facts, Section } from '../ui/section';
import type { PanelResult } from '../work/match';
import type { SaveAccount } from '../work/save-result';
import type { Task, Work } from '../work/use-task';
import { asOnMap, isWholeService, withoutRawFixes, type Destination } from './destination';
import { portalUrlOf, signIn } from './portal';
import { SaveOutcome } from './save-outcome';

interface SaveSectionProps {
  result: PanelResult;
  /** A new service is styled as these are. */
  onMap: ResultLayer[];
  setup: Setup;
  task: Task;
  /** True while a match is about to replace the result, which would cut a save short. */
  locked: boolean;
  destination: Destination;
  onDestination(destination: Destination): void;
  onSaved(): void;
}

export function SaveSection({
  result,
  onMap,
  setup: { config, entries, view },
  task,
  locked,
  destination,
  onDestination,
  onSaved,
}: SaveSectionProps): React.ReactElement {
  const { t, list } = useText();
  const [account, setAccount] = useKept<SaveAccount | undefined>('saveAccount', undefined);
  const [skipsColumns, setSkipsColumns] = useKept('skipsColumns', false);
  const configured = Object.values(result.layers).flatMap(({ spec: { id } }) =>
    config.targets[id] ? [{ id, ...config.targets[id] }] : [],
  );
  const choices: Choice[] = [
    ...(configured.length > 0 ? [{ value: 'configured', label: t('targetConfigured') }] : []),
    { value: 'new', label: t('targetNew') },
    ...entries.flatMap(({ editable, url, title }) => (editable && url ? [{ value: url, label: title }] : [])),
    { value: 'address', label: t('originAddress') },
  ];
  const choice = (choices.find(({ value }) => value === destination.choice) ?? choices[0]).value;
  // The app's author may have chosen the raw fixes already.
  const hasRawTarget = choice === 'configured' && configured.length > 1 && config.targets.raw_fixes !== undefined;
  const { address, serviceName, withRawFixes = hasRawTarget } = destination;
  const rawFixCount = hasRawTarget || isWholeService(choice, address) ? (result.layers.raw_fixes?.rowCount ?? 0) : 0;

  function change(changes: Partial<Destination>): void {
    onDestination({ ...destination, ...changes });
    setAccount(undefined);
    setSkipsColumns(false);
    task.cancel();
  }

  async function findTarget({ run, signal }: Work): Promise<SaveTarget> {
    if (choice === 'configured') return Object.fromEntries(configured.map(({ id, url }) => [id, url]));
    if (choice !== 'new') return choice === 'address' ? address : choice;
    const portalUrl = portalUrlOf(view);
    await signIn(portalUrl, signal);
    const specs = Object.values(result.layers).map(({ spec }) => spec);
    const renderers = Object.fromEntries(onMap.map(({ id, layer }) => [id, layer.renderer?.toJSON()]));
    const bounds = resultBounds(Object.values(result.layers));
    const service = await run('createService', { portalUrl, name: serviceName, specs, renderers, bounds });
    // From now on it exists: resuming, or saving again, must not create it twice.
    onDestination({ ...destination, choice: 'address', address: service.url });
    return service.layerUrls;
  }

  function save(skipUnfitColumns: boolean): void {
    setAccount(undefined);
    setSkipsColumns(skipUnfitColumns);
    task.start(async (work) => {
      const { settings, simulated } = result;
      const layers = rawFixCount > 0 && !withRawFixes ? withoutRawFixes(result.layers) : result.layers;
      const saved = await work.run('save', {
        result: { layers, settings, simulated },
        target: asOnMap(await findTarget(work), entries),
        skipUnfitColumns,
      });
      setAccount(saved);
      // A large fleet's rows are not in this save, and would still be lost.
      if (saved.report?.complete && !result.storedLayers?.length) onSaved();
      for (const { url } of saved.report?.layers ?? [])
        entries.find((entry) => sameUrl(entry.url, url))?.features?.refresh();
    });
  }

  // The outcome may appear below the fold.
  const end = React.useRef<HTMLDivElement>(null);
  React.useEffect(() => {
    if (task.running || task.error || account) end.current?.scrollIntoView({ block: 'nearest' });
  }, [task.running, task.error, account]);

  const unfilled = (choice === 'address' && !address.trim()) || (choice === 'new' && !serviceName.trim());
  const help = {
    configured: undefined,
    new: t('targetNewHelp', { portal: withoutToken(portalUrlOf(view)).replace(/^https?:\/\//, '') }),
    address: undefined,
  };
  const action = task.running
    ? 'stopSave'
    : account?.report?.complete === false
      ? 'resumeSave'
      : choice === 'new'
        ? 'createAndSave'
        : 'save';
  return (
    <Section heading={t('saveHeading')} icon="save">
      <SelectField
        label={t('saveTo')}
        help={choice in help ? help[choice as keyof typeof help] : t('targetLayerHelp')}
        value={choice}
        choices={choices}
        disabled={task.running}
        onChange={(next) => change({ choice: next })}
        testId="save-target"
      />
      {choice === 'configured' && !account?.report && (
        <Facts rows={configured.map((target) => [t(`layer_${target.id}`), titleOf(target)])} />
      )}
      {choice === 'new' && (
        <TextField
          label={t('serviceName')}
          value={serviceName}
          live
          disabled={task.running}
          onChange={(name) => change({ serviceName: name })}
          testId="service-name"
        />
      )}
      {choice === 'address' && (
        <TextField
          label={t('address')}
          help={t('targetAddressHelp')}
          placeholder="https://…/FeatureServer"
          value={address}
          live
          disabled={task.running}
          onChange={(url) => change({ address: url })}
          testId="save-address"
        />
      )}
      {rawFixCount > 0 && !task.running && (
        <SwitchField
          label={t('saveRawFixes', { count: rawFixCount })}
          value={withRawFixes}
          onChange={(chosen) => change({ withRawFixes: chosen })}
          testId="save-raw-fixes"
        />
      )}
      {choice !== 'new' && !account && <p className="ommgps-hint">{t('saveReplaces')}</p>}
      <Button
        width="full"
        appearance={task.running ? 'outline' : 'solid'}
        disabled={!task.running && (unfilled || locked)}
        testId={task.running ? 'stop-save' : 'save'}
        on={{ click: (_, event) => isRepeatClick(event) || (task.running ? task.stop() : save(skipsColumns)) }}
      >
        {t(action)}
      </Button>
      {task.running && <ProgressLine label={t(task.progress ? 'stage_saving' : 'preparingSave')} {...task.progress} />}
      {task.error && <ErrorCallout error={task.error} />}
      {account?.report && <SaveOutcome {...account} />}
      {account && !account.report && (
        <>
          <ErrorCallout error={account.error} />
          <Button width="full" appearance="outline" testId="skip-columns" on={{ click: () => save(true) }}>
            {t('saveWithout', { names: list(account.unfitColumns) })}
          </Button>
        </>
      )}
      <div ref={end} />
    </Section>
  );
}
