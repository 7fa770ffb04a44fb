import type { Failure, Price, Product } from "../shared/api-types";
import { parseExact } from "../shared/json";

/** Where a configurator gets its product and its prices. Both reject when nothing answers. */
export interface Source {
  product(): Promise<{ success: true; project: Product } | Failure>;
  price(body: object): Promise<Price | Failure>;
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
  const url = new URL(`../api/v1/public/projects/${encodeURIComponent(projectId)}`, server);
  return {
    product: () => ask(url.href, {}),
    price: (body) => ask(`${url.href}/calculate`, { method: "POST", body: JSON.stringify(body) }),
  };
}

async function ask<T>(url: string, init: RequestInit): Promise<T> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(url, { ...init, credentials: "omit", signal });
  if (response.status >= 500 || response.status === 429) throw new Error(response.statusText);
  return parseExact(await response.text());
}
