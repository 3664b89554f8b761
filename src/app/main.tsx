import React from 'react';
import { createRoot } from 'react-dom/client';
import { toErrorRecord } from '../engine/errors';
import { Notice } from '../panel/ui/calcite';
import { App } from './app';
import './app.css';
import { fetchAppConfig } from './config';
import { loadLanguage } from './language';
import { connectPortal } from './sign-in';

async function page(): Promise<React.ReactElement> {
  try {
    const config = await fetchAppConfig(location.href);
    const [language] = await Promise.all([loadLanguage(config.locale), connectPortal(config)]);
    return <App config={config} {...language} />;
  } catch (error) {
    const { file, problem, remedy } = toErrorRecord(error);
    return (
      <Notice open icon kind="danger" className="app-failure" testId="app-problem">
        <div slot="title">{file ? `${file}: ${problem}` : problem}</div>
        <div slot="message">{remedy}</div>
      </Notice>
    );
  }
}

void page().then((element) => createRoot(document.getElementById('app') ?? document.body).render(element));
