import sdkConfig from '@arcgis/core/config.js';
import identity from '@arcgis/core/identity/IdentityManager.js';
import OAuthInfo from '@arcgis/core/identity/OAuthInfo.js';
import React from 'react';
import type { AppConfig } from './config';
import { allowLocalPortal } from './local-portal';

const sharingUrl = (): string => `${sdkConfig.portalUrl}/sharing`;

/** Points the Maps SDK at the portal, and takes up an earlier sign-in if there is one. */
export async function connectPortal({ portalUrl, clientId }: AppConfig): Promise<void> {
  if (portalUrl) sdkConfig.portalUrl = portalUrl;
  if (!clientId) return;
  allowLocalPortal(sdkConfig.portalUrl);
  // In a window of its own: leaving the page to sign in would lose results that are not saved yet.
  const popupCallbackUrl = new URL('oauth-callback.html', location.href).href;
  identity.registerOAuthInfos([
    new OAuthInfo({
      appId: clientId,
      portalUrl: sdkConfig.portalUrl,
      flowType: 'authorization-code',
      popup: true,
      popupCallbackUrl,
    }),
  ]);
  // It rejects when nobody is signed in.
  await identity.checkSignInStatus(sharingUrl()).catch(() => undefined);
}

export async function signIn(): Promise<void> {
  await identity.getCredential(sharingUrl(), { oAuthPopupConfirmation: false });
}

/** Reloads, so that nothing private stays on the screen. */
export function signOut(): void {
  identity.destroyCredentials();
  location.reload();
}

function subscribe(listener: () => void): () => void {
  const handle = identity.on('credential-create', listener);
  return () => handle.remove();
}

/** Also follows a sign-in that the Maps SDK asked for by itself, for a private layer. */
export function useUserName(): string | undefined {
  return React.useSyncExternalStore(subscribe, () => identity.findCredential(sharingUrl())?.userId ?? undefined);
}
