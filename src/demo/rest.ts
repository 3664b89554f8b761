import type { NextFunction, Request, RequestHandler, Response } from 'express';

export type RequestParams = Record<string, string | undefined>;

/** An error that the server reports as ArcGIS does: in the body of an HTTP 200. */
export class RestError extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly details: string[] = [],
  ) {
    super(message);
  }

  get body(): object {
    return { error: { code: this.code, message: this.message, details: this.details } };
  }
}

export function paramsOf(request: Request): RequestParams {
  return { ...request.query, ...request.body };
}

export function originOf(request: Request): string {
  return `http://${request.headers.host}`;
}

export function isLoopback(url: string): boolean {
  return URL.canParse(url) && /^(127\.0\.0\.1|\[::1\]|(.+\.)?localhost)$/.test(new URL(url).hostname);
}

export function jsonParam<Value>(params: RequestParams, name: string): Value | undefined {
  const text = params[name];
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    throw new RestError(400, 'Unable to complete operation.', [`'${name}' parameter is invalid`]);
  }
}

export function requirePost(request: Request): void {
  if (request.method !== 'POST') throw new RestError(405, 'This operation is only supported by POST.');
}

/** Sends what `answer` returns as JSON, unless it has answered by itself. */
export function route(
  answer: (params: RequestParams, request: Request, response: Response) => unknown,
): RequestHandler {
  return (request, response, next) => {
    Promise.resolve()
      .then(() => answer(paramsOf(request), request, response))
      .then((body) => body !== undefined && !response.headersSent && response.json(body))
      .catch(next);
  };
}

/** Express knows an error handler by its four parameters. */
export function reportError(error: unknown, _: Request, response: Response, next: NextFunction): void {
  if (response.headersSent) return next(error);
  const { message, status } = error as { message: string; status?: number };
  if (error instanceof RestError) response.json(error.body);
  else response.status(status ?? 500).json(new RestError(status ?? 500, message).body);
}
