import React from 'react';
import { MAP_WIDGET_ID } from './map-widget';

export function MapWidgetSelector({ useMapWidgetIds, onSelect }) {
  return (
    <select
      aria-label="Map widget"
      style={{ width: '100%' }}
      value={useMapWidgetIds?.[0] ?? ''}
      onChange={({ target }) => onSelect(target.value ? [target.value] : [])}
    >
      <option value="">None</option>
      <option value={MAP_WIDGET_ID}>Map</option>
    </select>
  );
}

export function SettingSection({ title, children }) {
  return (
    <div className="section">
      {title && <h2>{title}</h2>}
      {children}
    </div>
  );
}

export function SettingRow({ children }) {
  return <div className="row">{children}</div>;
}
