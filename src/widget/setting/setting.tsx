import type { AllWidgetSettingProps } from 'jimu-for-builder';
import { MapWidgetSelector, SettingRow, SettingSection } from 'jimu-ui/advanced/setting-components';
import React from 'react';

export default function Setting({ id, useMapWidgetIds, onSettingChange }: AllWidgetSettingProps): React.ReactElement {
  return (
    <SettingSection title="Map">
      <SettingRow>
        <MapWidgetSelector
          useMapWidgetIds={useMapWidgetIds}
          onSelect={(ids) => onSettingChange({ id, useMapWidgetIds: ids })}
        />
      </SettingRow>
    </SettingSection>
  );
}
