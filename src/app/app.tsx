import React from 'react';
import type { Translate } from '../panel/messages';
import { Panel, type ResultLayer } from '../panel/panel';
import { Action, Notice, Progress } from '../panel/ui/calcite';
import { Account } from './account';
import type { AppConfig } from './config';
import { addTimeSlider } from './map-tools';
import { APP_MESSAGES, type AppText } from './messages';
import { OpenForm } from './open-form';
import { useMap } from './use-map';
import { useMediaQuery, useTheme } from './use-theme';

interface AppProps {
  config: AppConfig;
  translate: Translate;
  locale: string;
}

export function App({ config, translate, locale }: AppProps): React.ReactElement {
  const text = React.useCallback<AppText>(
    (key, values = {}) => translate(`app.${key}`, APP_MESSAGES[key], values),
    [translate],
  );
  const container = React.useRef<HTMLDivElement>(null);
  const [problem, report] = React.useState<string>();
  const [opening, setOpening] = React.useState(false);
  const [results, setResults] = React.useState<ResultLayer[]>([]);
  const { view, settled, open } = useMap({ config, container, text, report });
  const [theme, setTheme] = useTheme(config.theme, view);
  const isWide = useMediaQuery('(min-width: 720px)');
  const title = config.title ?? text('title');
  const themeText = text(theme === 'dark' ? 'lightTheme' : 'darkTheme');

  const positions = results.find(({ id }) => id === 'positions');
  React.useEffect(() => view && positions && addTimeSlider(view, positions, text), [view, positions, text]);
  React.useEffect(() => void (document.title = title), [title]);

  return (
    <>
      <header className="app-header">
        <span className="app-icon" />
        <h1>{title}</h1>
        <Action
          icon="folder-open"
          text={text('open')}
          textEnabled={isWide}
          active={opening}
          testId="open"
          on={{ click: () => setOpening(!opening) }}
        />
        {config.clientId && <Account text={text} showText={isWide} report={report} />}
        <Action
          icon={theme === 'dark' ? 'brightness' : 'moon'}
          text={themeText}
          title={themeText}
          testId="theme"
          on={{ click: () => setTheme(theme === 'dark' ? 'light' : 'dark') }}
        />
      </header>
      <main className="app-main">
        <div className="app-panel">
          {/* Not before the map: the panel's default layers, and the sample, need it. */}
          {settled ? (
            <Panel
              view={view}
              config={config.panel}
              workerUrl={new URL('worker.js', location.href).href}
              translate={translate}
              locale={locale}
              onLayers={setResults}
            />
          ) : (
            <Progress type="indeterminate" label={text('map')} />
          )}
        </div>
        <div className="app-map" ref={container} />
        <div className="app-overlay">
          {opening && <OpenForm text={text} open={open} report={report} onOpened={() => setOpening(false)} />}
          <div role="alert">
            {problem && (
              <Notice
                open
                closable
                icon
                kind="danger"
                testId="app-problem"
                on={{ calciteNoticeClose: () => report(undefined) }}
              >
                <div slot="message">{problem}</div>
              </Notice>
            )}
          </div>
        </div>
      </main>
    </>
  );
}
