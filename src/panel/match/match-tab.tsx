import React from 'react';
import type { LineRole } from '../draft';
import { useLayerFields } from '../map/layer-fields';
import { useClickedFeature, useHighlight } from '../map/picking';
import { isGiven, usesFiles, usesStreets, type EditDraft, type Setup } from '../setup';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { Callout } from '../ui/notices';
import { OriginField } from './origin-field';
import { Section } from '../ui/section';
import { SelectionSwitch } from './selection-switch';
import { SeekingContext } from '../ui/sought-setting';
import { Toggle } from '../ui/toggle';
import { SettingsForm } from './settings-form';

interface SetupProps {
  setup: Setup;
  edit: EditDraft;
  /** False while another tab is shown. */
  active: boolean;
}

const NO_IDS: number[] = [];

function LinePicker({ setup: { view, draft, origins }, edit, active }: SetupProps): React.ReactElement | null {
  const { t } = useText();
  const [picking, setPicking] = React.useState(false);
  if (picking && !active) setPicking(false);
  const layer = origins.lines.kind === 'layer' ? origins.lines.entry.features : undefined;
  function toggle(id: number): void {
    edit(({ pickedIds, ignoreSelection }) => ({
      pickedIds: pickedIds.includes(id) ? pickedIds.filter((other) => other !== id) : [...pickedIds, id],
      ignoreSelection: { ...ignoreSelection, lines: false },
    }));
  }
  useClickedFeature(view, picking ? layer : undefined, toggle, true);
  useHighlight(view, layer, active ? draft.pickedIds : NO_IDS);
  if (!layer) return null;
  return (
    <>
      <div className="ommgps-buttons">
        <Button
          appearance={picking ? 'solid' : 'outline'}
          iconStart={picking ? 'check' : 'select'}
          testId="pick"
          on={{ click: () => setPicking(!picking) }}
        >
          {t(picking ? 'pickDone' : 'pick')}
        </Button>
        {draft.pickedIds.length > 0 && (
          <Button appearance="transparent" on={{ click: () => edit(() => ({ pickedIds: [] })) }}>
            {t('pickClear')}
          </Button>
        )}
      </div>
      {picking && <Callout kind="info">{t(layer.visible ? 'pickHelp' : 'pickHidden')}</Callout>}
    </>
  );
}

function LinesSection(props: SetupProps): React.ReactElement {
  const { t } = useText();
  const { setup, edit } = props;
  const { lineRole } = setup.draft;
  const hasFeed = usesFiles(setup, 'gtfs');
  const roles = (['route', 'roads'] as LineRole[]).map((value) => ({ value, label: t(`lineRole_${value}`) }));
  return (
    <Section heading={t('linesHeading')} icon="line">
      {hasFeed && <p data-testid="feed-routes">{t('feedGivesRoutes')}</p>}
      <OriginField slot="lines" help={hasFeed ? t('linesWithFeed') : undefined} setup={setup} edit={edit} />
      {isGiven(setup.origins.lines) ? (
        <>
          <div className="ommgps-field">
            <Toggle
              label={t('lineRole')}
              value={lineRole}
              choices={roles}
              testId="line-role"
              onChange={(role) => edit(() => ({ lineRole: role }))}
            />
            <p className="ommgps-hint">{t(`lineRoleHelp_${lineRole}`)}</p>
          </div>
          {lineRole === 'route' && <LinePicker {...props} />}
          <SelectionSwitch slot="lines" setup={setup} edit={edit} />
          {lineRole === 'route' && <OriginField slot="streets" help={t('streetsHelp')} setup={setup} edit={edit} />}
        </>
      ) : (
        !hasFeed && <Callout kind="warning">{t('noLines')}</Callout>
      )}
    </Section>
  );
}

export function MatchTab(props: SetupProps & { fileFields: string[] }): React.ReactElement {
  const { t, list } = useText();
  const { setup, edit, fileFields } = props;
  const { draft, origins } = setup;
  const roadsOrigin = usesStreets(setup) ? origins.streets : origins.lines;
  const layerFields = useLayerFields(roadsOrigin);
  const isRawGnss = usesFiles(setup, 'observations');
  const extras = (['stops', 'beacons'] as const)
    .filter((slot) => isGiven(origins[slot]))
    .map((slot) => t(`slot_${slot}`));
  const changed = Object.keys(draft.settings).length;
  return (
    <>
      <LinesSection {...props} />
      <Section heading={t('terrainHeading')} icon="altitude">
        <OriginField slot="terrain" help={t(isRawGnss ? 'terrainHelpRaw' : 'terrainHelp')} setup={setup} edit={edit} />
      </Section>
      <Section
        heading={t('extrasHeading')}
        description={extras.length > 0 ? t('extrasInUse', { names: list(extras) }) : t('optional')}
        icon="pin"
        startOpen={false}
        testId="extras"
      >
        <OriginField slot="stops" help={t('stopsHelp')} setup={setup} edit={edit} />
        <OriginField slot="beacons" help={t('beaconsHelp')} setup={setup} edit={edit} />
      </Section>
      <Section
        heading={t('advanced')}
        description={changed > 0 ? t('changedSettings', { count: changed }) : t('advancedHelp')}
        icon="sliders-horizontal"
        startOpen={false}
        demandsAttention={React.useContext(SeekingContext)?.sought}
        testId="advanced"
      >
        <SettingsForm
          values={draft.settings}
          fieldNames={roadsOrigin.kind === 'files' ? fileFields : layerFields}
          onChange={(settings) => edit(() => ({ settings }))}
        />
      </Section>
    </>
  );
}
