import esriConfig from '@arcgis/core/config';
import identityManager from '@arcgis/core/identity/IdentityManager';
import type WebMap from '@arcgis/core/WebMap';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { View } from '../props';

/** The portal that the map came from, or else the app's. */
export function portalUrlOf(view: View | undefined): string {
  return (view?.map as WebMap | undefined)?.portalItem?.portal?.url ?? esriConfig.portalUrl;
}

/** A portal answers an anonymous visitor without complaint, so the SDK would not ask for a sign-in by itself. */
export async function signIn(portalUrl: string, signal: AbortSignal): Promise<void> {
  try {
    await identityManager.getCredential(`${portalUrl}/sharing`, { signal });
  } catch (cause) {
    const problem = msg`A new service can be created only after signing in.`;
    throw new OmmgpsError('auth', problem, msg`Sign in when asked, or download the result.`, {
      file: portalUrl,
      cause,
    });
  }
}
