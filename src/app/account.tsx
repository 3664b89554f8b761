import React from 'react';
import { Action } from '../panel/ui/calcite';
import type { AppText } from './messages';
import { signIn, signOut, useUserName } from './sign-in';
import { reasonOf } from './use-map';

interface AccountProps {
  text: AppText;
  showText: boolean;
  report: (problem: string | undefined) => void;
}

export function Account({ text, showText, report }: AccountProps): React.ReactElement {
  const user = useUserName();

  function onFailure(error: Error): void {
    if (error.name === 'identity-manager:popup-blocked') report(text('popupBlocked'));
    else if (error.name !== 'identity-manager:user-aborted') report(text('cannotSignIn', { reason: reasonOf(error) }));
  }

  return (
    <Action
      icon={user ? 'sign-out' : 'sign-in'}
      text={user ? text('signOut', { user }) : text('signIn')}
      textEnabled={showText}
      testId="account"
      on={{ click: user ? signOut : () => signIn().catch(onFailure) }}
    />
  );
}
