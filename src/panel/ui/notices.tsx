import React from 'react';
import type { ErrorRecord } from '../../engine/errors';
import type { Notice as EngineNotice } from '../../engine/notices';
import { useText } from '../text/text';
import { Button, Icon, Notice } from './calcite';
import { Worded } from './sought-setting';

interface CalloutProps {
  kind: 'info' | 'success' | 'warning' | 'danger';
  title?: string;
  onClose?(): void;
  testId?: string;
  children: React.ReactNode;
}

export function Callout({ kind, title, onClose, testId, children }: CalloutProps): React.ReactElement {
  return (
    <div role={kind === 'danger' ? 'alert' : 'status'} data-testid={testId}>
      <Notice
        open
        icon
        kind={kind}
        scale="s"
        width="full"
        closable={Boolean(onClose)}
        on={{ calciteNoticeClose: () => onClose?.() }}
      >
        {title && <div slot="title">{title}</div>}
        <div slot="message" className="ommgps-callout">
          {children}
        </div>
      </Notice>
    </div>
  );
}

export function ErrorCallout({ error, onClose }: { error: ErrorRecord; onClose?(): void }): React.ReactElement {
  const { t } = useText();
  const { code, file, line } = error;
  const { problem, remedy } = error.text ?? error;
  return (
    <Callout kind="danger" title={t(`error_${code}`)} onClose={onClose} testId="error">
      {file && <p className="ommgps-place">{line === undefined ? file : t('fileAndLine', { file, line })}</p>}
      <p>
        <Worded message={problem} />
      </p>
      <p className="ommgps-strong">
        <Worded message={remedy} />
      </p>
    </Callout>
  );
}

const LEVELS = ['warning', 'assumption', 'info'] as const;
const ICONS = { warning: 'exclamation-mark-triangle', assumption: 'lightbulb', info: 'information' } as const;
const FIRST_SHOWN = 5;
const MORE_SHOWN = 50;

/** Warnings first. */
export function NoticeList({
  notices,
  showTrips,
}: {
  notices: EngineNotice[];
  showTrips?: boolean;
}): React.ReactElement | null {
  const { t } = useText();
  const [shown, setShown] = React.useState(FIRST_SHOWN);
  if (notices.length === 0) return null;
  const placeOf = (notice?: EngineNotice): string | undefined =>
    showTrips && notice?.tripId ? t('tripNamed', { id: notice.tripId }) : notice?.file;
  const ordered = LEVELS.flatMap((level) => notices.filter((notice) => notice.level === level));
  return (
    <>
      <ul className="ommgps-notices" data-testid="notices">
        {ordered.slice(0, shown).map(({ level, message, text }, i) => {
          const place = placeOf(ordered[i]) !== placeOf(ordered[i - 1]) && placeOf(ordered[i]);
          return (
            <li key={i} data-level={level}>
              <Icon icon={ICONS[level]} scale="s" textLabel={t(`level_${level}`)} />
              <span>
                {place && <span className="ommgps-place">{place}</span>}
                <Worded message={text ?? message} />
              </span>
            </li>
          );
        })}
      </ul>
      {ordered.length > shown && (
        <Button appearance="transparent" scale="s" on={{ click: () => setShown(shown + MORE_SHOWN) }}>
          {t('showMore', { count: ordered.length - shown })}
        </Button>
      )}
    </>
  );
}
