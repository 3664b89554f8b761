import type { RequestHandler } from 'express';
import { isLoopback, originOf } from './rest';

/** CORS for pages on this machine. A web site that the user has open meanwhile gets nothing. */
export const localOnly: RequestHandler = (request, response, next) => {
  const { origin } = request.headers;
  if (!isLoopback(originOf(request)) || (origin !== undefined && !isLoopback(origin))) {
    return void response.status(403).type('text').send('This server answers only pages on this machine.');
  }
  response.vary('Origin').set({
    'Access-Control-Allow-Origin': origin ?? originOf(request),
    'Access-Control-Allow-Credentials': 'true',
    'Access-Control-Allow-Methods': 'GET, POST',
    'Access-Control-Allow-Headers': request.get('access-control-request-headers') ?? '',
  });
  if (request.method === 'OPTIONS') response.sendStatus(204);
  else next();
};
