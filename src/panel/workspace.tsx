import React from 'react';
import { DataTab } from './data/data-tab';
import { useInspection } from './data/use-inspection';
import { lineFilesRole } from './draft';
import { Footer, STEPS, type PanelStep } from './footer';
import { useLayersOnMap, useResultLayers } from './map/result-layers';
import { zoomToResult } from './map/show-rows';
import { MatchTab } from './match/match-tab';
import type { PanelProps } from './props';
import { ResultsTab } from './results/results-tab';
import { serviceNamesOf } from './results/service-names';
import { useResultText } from './results/use-result-text';
import type { Destination } from './save/destination';
import { DownloadSection } from './save/download-section';
import { SaveSection } from './save/save-section';
import { usesStreets } from './setup';
import { StoreContext, useKept, useKeptEffect } from './state/use-kept';
import { useLeaveWarning } from './state/use-leave-warning';
import { TextContext, useText } from './text/text';
import { Icon, Tab, TabNav, Tabs, TabTitle } from './ui/calcite';
import { useFileDrop } from './ui/files';
import { SeekingContext, type Seeking } from './ui/sought-setting';
import { useMatching } from './use-matching';
import { useTask } from './work/use-task';

export function Workspace(props: PanelProps): React.ReactElement {
  const { t } = useText();
  const { view } = props;
  const matching = useMatching(props);
  const { setup, edit, run } = matching;
  const inspecting = useInspection(setup, matching.task.running);
  const saving = useTask('saving');
  const [destination, setDestination] = useKept<Destination>('destination', { address: '', serviceName: '' });
  const [step, setStep] = useKept<PanelStep>('step', 'data');
  const resultText = useResultText(run?.result, view);
  const names = React.useMemo(() => run && serviceNamesOf(run.result, resultText), [run, resultText]);
  const drawing = useResultLayers(run?.result, props, { text: resultText, nameLine: names?.line ?? (() => '') });
  useLayersOnMap(drawing.layers, props);
  useLeaveWarning('savingWarning', saving.isRunning);

  const root = React.useRef<HTMLElement>(null);
  /** The control that had the focus goes out of sight, so the focus moves to the head of the new step. */
  function goTo(next: PanelStep): void {
    setStep(next);
    if (!root.current?.matches(':focus-within')) return;
    requestAnimationFrame(() => root.current?.querySelector<HTMLElement>(`[data-testid=tab-${next}]`)?.focus());
  }
  function showRun(): void {
    saving.cancel();
    if (run) goTo('results');
  }
  useKeptEffect('showRun', showRun, [run]);
  React.useEffect(() => {
    const zoomed = run?.store.keep('zoomedViews', () => new WeakSet());
    if (!view || !run || zoomed?.has(view)) return;
    zoomed?.add(view);
    zoomToResult(view, run.result.layers);
  }, [run, view]);

  const [sought, setSought] = React.useState<Seeking['sought']>();
  function seek(name: string): void {
    setStep('match');
    setSought({ name });
  }

  const drop = useFileDrop((files) => {
    setStep('data');
    matching.addFiles(files);
  });
  const fileFields =
    inspecting.inspection?.inputs.find(
      ({ role }) => role === (usesStreets(setup) ? 'roads' : lineFilesRole(setup.draft)),
    )?.fields ?? [];
  const isBusy =
    matching.task.running || inspecting.pending || saving.running || (run && drawing.finished !== run.result);
  const showsResult = step === 'results' || step === 'save';
  const simulated = showsResult ? run?.result.simulated : setup.draft.sampleName !== undefined;
  const content: Record<PanelStep, React.ReactNode> = {
    data: <DataTab matching={matching} inspecting={inspecting} locked={saving.running} />,
    match: <MatchTab setup={setup} edit={edit} active={step === 'match' && !props.closed} fileFields={fileFields} />,
    results: run && (
      <StoreContext.Provider key={run.id} value={run.store}>
        <TextContext.Provider value={resultText}>
          <ResultsTab
            run={run}
            stale={run.draft !== setup.draft}
            drawing={drawing}
            view={view}
            matchAgain={matching.task.running || saving.running ? undefined : matching.matchAgain}
          />
        </TextContext.Provider>
      </StoreContext.Provider>
    ),
    save: run && (
      <StoreContext.Provider key={run.id} value={run.store}>
        <DownloadSection result={run.result} onSaved={() => (run.isSaved = true)} />
        <SaveSection
          result={run.result}
          onMap={drawing.layers}
          setup={setup}
          task={saving}
          locked={matching.task.running}
          destination={destination}
          onDestination={setDestination}
          onSaved={() => (run.isSaved = true)}
        />
      </StoreContext.Provider>
    ),
  };

  return (
    <section
      ref={root}
      className="ommgps"
      aria-label={t('panelLabel')}
      data-busy={isBusy || undefined}
      data-dragging={drop.dragging || undefined}
      {...drop.handlers}
    >
      {simulated && (
        <p className="ommgps-banner ommgps-key" data-testid="simulated">
          <Icon icon="test-data" scale="s" />
          {t('simulatedBanner')}
        </p>
      )}
      <SeekingContext.Provider value={{ sought, seek }}>
        <Tabs layout="center">
          <TabNav slot="title-group">
            {STEPS.map((one) => (
              <TabTitle
                key={one}
                tab={one}
                selected={one === step}

                testId={`tab-${one}`}
                on={{ calciteTabsActivate: () => setStep(one) }}
              >
                {t(`step_${one}`)}
              </TabTitle>
            ))}
          </TabNav>
          {STEPS.map((one) => (
            <Tab key={one} tab={one} selected={one === step}>
              {content[one] ?? (
                <div className="ommgps-stack ommgps-empty" data-testid={`no-${one}`}>
                  <Icon icon={one === 'save' ? 'save' : 'graph-time-series'} scale="l" />
                  <p>{t(one === 'save' ? 'nothingToSave' : 'noResult')}</p>
                </div>
              )}
            </Tab>
          ))}
        </Tabs>
        <Footer
          step={step}
          onStep={goTo}
          matching={matching}
          drawing={drawing}
          inspecting={inspecting}
          saving={saving.running}
        />
      </SeekingContext.Provider>
    </section>
  );
}
