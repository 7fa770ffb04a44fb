/** Calls the server's API for the builder, and knows who is signed in. */
import { effect, signal } from "@preact/signals";
import type { Failure, Fault } from "../shared/api-types";
import { parseExact } from "../shared/json";
import type { ReadSessionReply, User } from "../shared/openapi";

export type Role = User["role"];
export type Session = ReadSessionReply;

/** Null while nobody is signed in. */
export const session = signal<Session | null>(null);

/** A refusal or, with status 0, no answer at all. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly failure: Failure,
  ) {
    super(withoutPath(failure.error.details[0]) ?? failure.error.message);
  }

  get details(): Fault[] {
    return this.failure.error.details;
  }
}

/** A field's message starts with its path, which beside the field is only noise. */
export function withoutPath(fault: Fault | undefined): string | undefined {
  const prefix = `${fault?.path}: `;
  return fault?.message.startsWith(prefix) ? fault.message.slice(prefix.length) : fault?.message;
}

const PATIENCE_MS = 60_000;
const SLOW_UPLOAD_BYTES_A_MS = 50;
const NO_ANSWER: Failure = {
  success: false,
  error: { code: "offline", message: "The server cannot be reached.", details: [] },
};
const SIGNED_OUT: Failure = {
  success: false,
  error: { code: "signed-out", message: "You had been signed out. Try again.", details: [] },
};

export async function api<T = object>(
  method: string,
  path: string,
  body?: object,
  headers: Record<string, string> = {},
): Promise<T> {
  const uploadMs = body instanceof Blob ? Math.ceil(body.size / SLOW_UPLOAD_BYTES_A_MS) : 0;
  const sentIn = session.peek();
  let status = 0;
  let reply: (T & { success: true }) | Failure = NO_ANSWER;
  try {
    const response = await fetch(`/api/v1${path}`, {
      method,
      body: body instanceof Blob ? body : JSON.stringify(body),
      headers: {
        "Content-Type": "application/json",
        "X-CSRF-Token": session.peek()?.csrfToken ?? "",
        ...headers,
      },
      signal: AbortSignal.timeout(PATIENCE_MS + uploadMs),
    });
    reply = parseExact(await response.text());
    status = response.status;
  } catch {
    // A proxy's error page is as good as no answer.
  }
  if (reply.success) return reply;
  if (!reply.error) throw new ApiError(0, NO_ANSWER);
  if (reply.error.code === "csrf" && (await renewSession())) {
    return api(method, path, body, headers);
  }
  if (status !== 401) throw new ApiError(status, reply);
  if (session.peek() === sentIn) session.value = null;
  if (path === "/session") throw new ApiError(status, reply);
  // A change is never made behind the user's back, but reading can simply wait.
  if (method !== "GET") throw new ApiError(status, SIGNED_OUT);
  await signedIn();
  return api(method, path, body, headers);
}

function signedIn(): Promise<void> {
  return new Promise((resolve) => {
    effect(function () {
      if (!session.value) return;
      this.dispose();
      resolve();
    });
  });
}

/** Whether the token was out of date, as it is after signing in again in another tab. */
async function renewSession(): Promise<boolean> {
  const former = session.peek()?.csrfToken;
  session.value = await api<Session>("GET", "/session");
  return session.value.csrfToken !== former;
}

/** Every page of a list. */
export async function listAll<T>(path: string, field: string): Promise<T[]> {
  const items: T[] = [];
  for (;;) {
    const url = `${path}?limit=1000&offset=${items.length}`;
    const page = (await api<Record<string, T[]>>("GET", url))[field] ?? [];
    items.push(...page);
    if (page.length < 1000) return items;
  }
}

/** Empty values are left out. */
export function withQuery(path: string, query: Record<string, string>): string {
  const given = Object.entries(query).filter(([, value]) => value);
  return given.length ? `${path}?${new URLSearchParams(given)}` : path;
}

export function projectPath(id: string, rest = ""): string {
  return `/projects/${encodeURIComponent(id)}${rest}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
