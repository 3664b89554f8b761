import { randomBytes } from 'node:crypto';
import type { Request } from 'express';
import { paramsOf, RestError } from './rest';

export const USERNAME = 'analyst';
export const TOKEN_LIFE_S = 7200;

export function tokenOf(request: Request): string | undefined {
  const header = request.get('x-esri-authorization') ?? request.get('authorization');
  return paramsOf(request).token || header?.replace(/^Bearer /, '');
}

export interface Holder {
  /** Unless given, the portal's one publisher, who owns every service. */
  user?: string;
  /** The token is valid only in a request with this Referer. */
  referer?: string;
}

/** The tokens that the portal has issued. */
export class Tokens {
  private readonly valid = new Map<string, Holder>();

  issue(holder: Holder = {}): string {
    const token = randomBytes(24).toString('base64url');
    this.valid.set(token, holder);
    return token;
  }

  expireAll(): void {
    this.valid.clear();
  }

  /** As in ArcGIS, a bad token is an error even where none is needed. */
  isSignedIn(request: Request): boolean {
    const token = tokenOf(request);
    if (!token) return false;
    const holder = this.valid.get(token);
    if (!holder || (holder.referer && request.get('referer') !== holder.referer))
      throw new RestError(498, 'Invalid token.');
    return true;
  }

  isOwner(request: Request): boolean {
    return this.isSignedIn(request) && (this.valid.get(tokenOf(request) ?? '')?.user ?? USERNAME) === USERNAME;
  }

  require(request: Request): void {
    if (!this.isSignedIn(request)) throw new RestError(499, 'Token Required');
  }
}
