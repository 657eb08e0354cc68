import { recall, remember } from './storage.js';

const TIMEOUT_MILLISECONDS: number = 10_000;
const TOKEN_KEY: string = `token ${location.pathname}`;

/** A request that the server refused. */
export class Refused extends Error {
  readonly status: number;

  constructor(status: number, reason: string) {
    super(reason);
    this.status = status;
  }
}

/** The application that serves the page. The token goes only into a header, and lasts as long as the tab. */
export class Server {
  private token: string | undefined = recall('sessionStorage', TOKEN_KEY);

  get hasToken(): boolean {
    return this.token !== undefined;
  }

  useToken(token: string): void {
    // What no token can hold would make fetch throw, where it should be refused.
    this.token = token.trim().replace(/[^!-~]/g, ' ');
    remember('sessionStorage', TOKEN_KEY, this.token);
  }

  async get<T>(route: string, parameters: Record<string, string> = {}, signal?: AbortSignal): Promise<T> {
    const timeout = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
    const response = await fetch(`_page/${route}?${new URLSearchParams(parameters)}`, {
      headers: this.token === undefined ? {} : { authorization: `Bearer ${this.token}` },
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    });
    if (response.ok) return response.json();
    const body: { errors?: string[] } = await response.json().catch((): object => ({}));
    throw new Refused(response.status, body.errors?.[0] ?? `status ${response.status}`);
  }
}
