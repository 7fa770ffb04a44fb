/** The widget's requests to the cpq server. */
import type { Failure, Price, PriceToken, ProductReply, QuoteReply } from "../shared/api-types";
import { parseExact } from "../shared/json";

/** Where a configurator gets its product and its prices. Each call rejects when nothing answers. */
export interface Source {
  product(locale?: string): Promise<ProductReply | Failure>;
  price(body: object): Promise<Price | Failure>;
  /** A preview sells nothing, and lacks these. */
  token?(body: object): Promise<PriceToken | Failure>;
  quote?(body: object, idempotencyKey: string): Promise<QuoteReply | Failure>;
}

export const TIMEOUT_MS = 15_000;
/** How long a price waits for a translation or a chunk, before it is shown without. */
export const MAX_EXTRA_WAIT_MS = 3000;

// Read now: currentScript is set only while a script first runs, and never for a module.
const script = document.currentScript ?? document.querySelector('script[src*="/widget/v1.js"]');
/** The script's own address. The server's routes are relative to it, even under a path prefix. */
const scriptUrl = new URL(
  script instanceof HTMLScriptElement && script.src ? script.src : "/widget/v1.js",
  location.href,
);

/** The full address of an uploaded picture or a quote, which is relative to the server. */
export function serverUrl(url: string): string {
  return url.startsWith("/") ? new URL(url, scriptUrl).href : url;
}

/** The address of one of the widget's own files. */
export function widgetUrl(path: string): string {
  return new URL(`../widget/${path}`, scriptUrl).href;
}

export function publicSource(projectId: string): Source {
  const { href } = new URL(`../api/v1/public/projects/${encodeURIComponent(projectId)}`, scriptUrl);
  const post = <T>(route: string, body: object, headers?: HeadersInit) =>
    request<T>(href + route, { method: "POST", body: JSON.stringify(body), headers });
  return {
    product: (locale) => request(locale ? `${href}?locale=${encodeURIComponent(locale)}` : href),
    price: (body) => post("/calculate", body),
    token: (body) => post("/price-token", body),
    quote: (body, key) => post("/quotes", body, { "Idempotency-Key": key }),
  };
}

export async function fetchTranslation<T>(language: string): Promise<T> {
  const signal = AbortSignal.timeout(MAX_EXTRA_WAIT_MS);
  const response = await fetch(widgetUrl(`words/${language}.json`), { signal });
  if (!response.ok) throw new Error(language);
  return response.json();
}

/** Whether the server says that it has no such file. A failed import does not tell. */
export async function isMissing(url: string): Promise<boolean> {
  const signal = AbortSignal.timeout(MAX_EXTRA_WAIT_MS);
  const response = await fetch(url, { method: "HEAD", signal }).catch(() => null);
  return response?.status === 404;
}

async function request<T>(url: string, init?: RequestInit): Promise<T | Failure> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(url, { ...init, credentials: "omit", signal });
  const reply = parseExact<Failure>(await response.text());
  if (response.status >= 500 || !(reply.success || reply.error.details)) throw new Error(url);
  return reply;
}

/** Whether the server has decided something, as against being unreachable or too busy. */
export function isDefinitive<T extends { success: true }>(
  reply: T | Failure | null | undefined,
): reply is T | Failure {
  return !!reply && (reply.success || reply.error.code !== "rate-limited");
}
