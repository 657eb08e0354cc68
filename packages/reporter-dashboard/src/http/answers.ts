import type { Answer, NodeResponse } from './types.js';

const POLICY: string = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const ALWAYS: Readonly<Record<string, string>> = {
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

export function json(status: number, body: unknown, headers: Record<string, string> = {}): Answer {
  return {
    status,
    headers: { 'content-type': 'application/json; charset=utf-8', ...headers },
    body: JSON.stringify(body),
  };
}

/** An error in the form that Flink gives them. */
export function failure(status: number, reason: string, headers?: Record<string, string>): Answer {
  return json(status, { errors: [reason] }, headers);
}

export function send(response: NodeResponse, { status, headers, body }: Answer, isHead: boolean): void {
  try {
    response.writeHead(status, { ...ALWAYS, ...headers, 'content-length': String(Buffer.byteLength(body)) });
    response.end(isHead ? '' : body);
  } catch {
    // The application has begun an answer of its own.
    response.destroy();
  }
}
