import { randomBytes } from 'node:crypto';
import type { Request } from 'express';
import { paramsOf, RestError } from '../rest';

export const USERNAME = 'analyst';
export const TOKEN_LIFE_S = 7200;

export function tokenOf(request: Request): string | undefined {
  const header = request.get('x-esri-authorization') ?? request.get('authorization');
  return paramsOf(request).token || header?.replace(/^Bearer /, '');
}

/** The tokens that the portal has issued. They all belong to its one user. */
export class Tokens {
  private readonly valid = new Set<string>();

  issue(): string {
    const token = randomBytes(24).toString('base64url');
    this.valid.add(token);
    return token;
  }

  expireAll(): void {
    this.valid.clear();
  }

  /** As in ArcGIS, a bad token is an error even where none is needed. */
  isSignedIn(request: Request): boolean {
    const token = tokenOf(request);
    if (token && !this.valid.has(token)) throw new RestError(498, 'Invalid token.');
    return Boolean(token);
  }

  require(request: Request): void {
    if (!this.isSignedIn(request)) throw new RestError(499, 'Token Required');
  }
}
