import type { Failure, Price, PriceToken, Product, Quote } from "../shared/api-types";
import { parseExact } from "../shared/json";

/** Where a configurator gets its product and its prices. Each call rejects when nothing answers. */
export interface Source {
  product(locale?: string): Promise<{ success: true; project: Product } | Failure>;
  price(body: object): Promise<Price | Failure>;
  /** A preview sells nothing, and lacks these. */
  token?(body: object): Promise<PriceToken | Failure>;
  quote?(body: object, idempotencyKey: string): Promise<{ success: true; quote: Quote } | Failure>;
}

const PATIENCE_MS = 15_000;

// Read now: currentScript is set only while the script first runs.
const script = document.currentScript;
const server = new URL(
  script instanceof HTMLScriptElement && script.src ? script.src : "/x/",
  location.href,
);

/** An uploaded picture's address is relative to the server, not to the shop's page. */
export function onServer(url: string): string {
  return url.startsWith("/") ? new URL(url, server).href : url;
}

export function publicSource(projectId: string): Source {
  const { href } = new URL(`../api/v1/public/projects/${encodeURIComponent(projectId)}`, server);
  const post = <T>(route: string, body: object, headers?: HeadersInit) =>
    ask<T>(href + route, { method: "POST", body: JSON.stringify(body), headers });
  return {
    product: (locale) => ask(locale ? `${href}?locale=${encodeURIComponent(locale)}` : href),
    price: (body) => post("/calculate", body),
    token: (body) => post("/price-token", body),
    quote: (body, key) => post("/quotes", body, { "Idempotency-Key": key }),
  };
}

export async function translationFor<T>(language: string): Promise<T> {
  const signal = AbortSignal.timeout(PATIENCE_MS / 5);
  const response = await fetch(new URL(`../widget/words/${language}.json`, server), { signal });
  if (!response.ok) throw new Error(language);
  return response.json();
}

async function ask<T>(url: string, init?: RequestInit): Promise<T | Failure> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(url, { ...init, credentials: "omit", signal });
  const reply = parseExact<Failure>(await response.text());
  if (response.status >= 500 || !(reply.success || reply.error.details)) throw new Error(url);
  return reply;
}

/** Whether the server has decided something, as against being away or too busy. */
export function isVerdict<T extends { success: true }>(
  reply: T | Failure | null | undefined,
): reply is T | Failure {
  return !!reply && (reply.success || reply.error.code !== "rate-limited");
}
