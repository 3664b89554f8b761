import { createHash, randomUUID } from 'node:crypto';
import { Router } from 'express';
import { isLoopback, RestError, route, type RequestParams } from '../rest';
import { TOKEN_LIFE_S, USERNAME, type Tokens } from '../tokens';

const SIGN_IN_PAGE = `<!doctype html><html lang="en"><title>Sign in</title>
<main><h1>Local stand-in for an ArcGIS portal</h1>
<form method="post"><button id="sign-in">Sign in as ${USERNAME}</button></form></main></html>`;

/** OAuth 2 for any client on this machine: the implicit grant, and the code grant with PKCE (RFC 7636). */
export function oauthRoutes(tokens: Tokens): Router {
  const router = Router();
  const grants = new Map<string, RequestParams>();
  const refreshTokens = new Set<string>();
  const session = (): Record<string, string | number | boolean> => ({
    access_token: tokens.issue(),
    expires_in: TOKEN_LIFE_S,
    username: USERNAME,
    ssl: false,
  });

  router.all(
    '/oauth2/authorize',
    route((params, request, response) => {
      const { client_id: clientId, redirect_uri: redirectUri = '', state } = params;
      if (!clientId) throw new RestError(400, 'Invalid client_id');
      if (!isLoopback(redirectUri)) throw new RestError(400, 'Invalid redirect_uri');
      if (request.method === 'GET') return response.type('html').send(SIGN_IN_PAGE);

      const back = new URL(redirectUri);
      if (params.response_type === 'code') {
        const code = randomUUID();
        grants.set(code, params);
        back.searchParams.set('code', code);
        if (state) back.searchParams.set('state', state);
      } else {
        const fields = Object.entries({ ...session(), ...(state && { state }) });
        back.hash = new URLSearchParams(fields.map(([name, value]) => [name, String(value)])).toString();
      }
      return response.redirect(303, back.href);
    }),
  );

  router.post(
    '/oauth2/token',
    route((params) => {
      if (params.grant_type === 'authorization_code') {
        const grant = grants.get(params.code ?? '');
        grants.delete(params.code ?? '');
        if (!grant || grant.client_id !== params.client_id || !isProved(grant, params.code_verifier)) {
          throw new RestError(400, 'Invalid code or code_verifier');
        }
      } else if (!refreshTokens.has(params.refresh_token ?? '')) throw new RestError(498, 'Invalid refresh_token');
      const refreshToken = randomUUID();
      refreshTokens.add(refreshToken);
      return { ...session(), refresh_token: refreshToken, refresh_token_expires_in: TOKEN_LIFE_S * 10 };
    }),
  );

  router.post(
    '/oauth2/revokeToken',
    route((params) => {
      refreshTokens.delete(params.auth_token ?? '');
      return { success: true };
    }),
  );

  // Exchanges a portal's token for one of a federated server.
  router.all(
    '/generateToken',
    route((_, request) => {
      tokens.require(request);
      return { token: tokens.issue(), expires: Date.now() + TOKEN_LIFE_S * 1000, ssl: false };
    }),
  );
  return router;
}

function isProved({ code_challenge: challenge, code_challenge_method: method }: RequestParams, verifier = ''): boolean {
  if (!challenge) return true;
  return challenge === (method === 'S256' ? createHash('sha256').update(verifier).digest('base64url') : verifier);
}
