import React from 'react';
import type { ErrorCode, ErrorRecord } from '../../engine/errors';
import { nameForUser } from '../../formats/geodatabase-names';
import { INPUT_ROLES } from '../../pipeline/job';
import { filesOfSlot, mainFiles, withRole, type Draft } from '../draft';
import type { EditDraft } from '../setup';
import { useText } from '../text/text';
import { Action, Button } from '../ui/calcite';
import { BareSelect } from '../ui/fields';
import type { RoledFile } from '../work/order';

const FIRST_SHOWN = 4;
const MORE_SHOWN = 40;
/** Faults of the file itself. Other refusals say only that it is no track, which matters while there is none. */
const FILE_FAULTS: ErrorCode[] = ['empty-input', 'truncated-input', 'too-large', 'unsupported'];

function Refusal({ error, hasTrack }: { error: ErrorRecord; hasTrack: boolean }): React.ReactNode {
  const { say } = useText();
  const { code } = error;
  const { problem, remedy } = error.text ?? error;
  const isFault = FILE_FAULTS.includes(code);
  if (hasTrack && !isFault) return null;
  // The other remedies name controls that appear only once the file has a role.
  const hasRemedy = isFault || code === 'unknown-format';
  return (
    <p className="ommgps-hint" data-testid="refusal">
      {say(problem)} {hasRemedy && say(remedy)}
    </p>
  );
}

export function FileList({
  role,
  draft,
  edit,
}: {
  role: RoledFile['role'];
  draft: Draft;
  edit: EditDraft;
}): React.ReactElement {
  const { t } = useText();
  const [shown, setShown] = React.useState(FIRST_SHOWN);
  const files = mainFiles(draft, role);
  const roles = [...INPUT_ROLES, 'unknown' as const].map((value) => ({
    value,
    label: t(value === 'unknown' ? 'notUsed' : `role_${value}`),
  }));
  const removeAll = (): void => edit((old) => ({ files: old.files.filter((one) => one.role !== role) }));
  return (
    <>
      <ul className="ommgps-files">
        {files.slice(0, shown).map((one, i) => {
          const name = nameForUser(one.file.name);
          return (
            <li key={`${i} ${name}`}>
              <span>{files.length > 1 ? name : t('useAs')}</span>
              <BareSelect
                label={t('useFileAs', { name })}
                scale="s"
                value={role}
                choices={roles}
                onChange={(next) => edit((old) => withRole(old, one, next))}
                testId={`role-${name}`}
              />
              <Action
                icon="trash"
                scale="s"
                text={t('removeFile', { name })}
                title={t('removeFile', { name })}
                testId={`remove-${name}`}
                on={{ click: () => edit((old) => withRole(old, one)) }}
              />
              {role === 'unknown' && one.refusal && (
                <Refusal error={one.refusal} hasTrack={filesOfSlot(draft, 'track').length > 0} />
              )}
            </li>
          );
        })}
      </ul>
      {files.length > FIRST_SHOWN && (
        <div className="ommgps-buttons">
          {files.length > shown && (
            <Button appearance="transparent" scale="s" on={{ click: () => setShown(shown + MORE_SHOWN) }}>
              {t('showMore', { count: files.length - shown })}
            </Button>
          )}
          <Button appearance="transparent" scale="s" on={{ click: removeAll }}>
            {t('removeAll')}
          </Button>
        </div>
      )}
    </>
  );
}
