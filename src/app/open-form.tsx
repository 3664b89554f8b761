import React from 'react';
import { Button, InputText, Label } from '../panel/ui/calcite';
import { parseAddress, type Address } from './address';
import type { AppText } from './messages';

interface OpenFormProps {
  text: AppText;
  open: (address: Address) => Promise<boolean>;
  report: (problem: string | undefined) => void;
  onOpened: () => void;
}

export function OpenForm({ text, open, report, onOpened }: OpenFormProps): React.ReactElement {
  const form = React.useRef<HTMLFormElement>(null);
  const [busy, setBusy] = React.useState(false);
  const input = (): HTMLCalciteInputTextElement | null | undefined => form.current?.querySelector('calcite-input-text');

  React.useEffect(() => void input()?.setFocus(), []);

  async function submit(event: React.SyntheticEvent): Promise<void> {
    event.preventDefault();
    const address = parseAddress(input()?.value ?? '');
    report(address ? undefined : text('notAnAddress'));
    if (!address || busy) return;
    setBusy(true);
    const opened = await open(address);
    setBusy(false);
    if (opened) onOpened();
  }

  return (
    <form className="app-open" ref={form} onSubmit={submit}>
      <Label>
        {text('openLabel')}
        <div className="app-open-row">
          <InputText name="address" placeholder={text('openPlaceholder')} testId="address" />
          <Button type="submit" loading={busy} testId="open-submit">
            {text('openSubmit')}
          </Button>
        </div>
      </Label>
      <p>{text('openHelp')}</p>
    </form>
  );
}
