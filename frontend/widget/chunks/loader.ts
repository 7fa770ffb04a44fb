/** Loads chunks: pieces of the widget that are fetched only when a product or shopper needs them. */
import type { SessionHost } from "../session";
import { isMissing, TIMEOUT_MS, widgetUrl } from "../source";
import { waitAtMost } from "../wait";
import * as core from "./core";

/**
 * To add a chunk, make a folder here with an `index.ts`, and name it below. It takes what it needs
 * of the first script from `../core`, and is fetched with `session.chunkLoader.load(name)`.
 */
interface Chunks {
  drawing: typeof import("./drawing");
  pricing: typeof import("./pricing");
  quote: typeof import("./quote");
}

export type ChunkName = keyof Chunks;

/**
 * Each chunk's file name, which the build fills in. It holds a hash of the content, so a script
 * gets the very code that it was built with or, after an upgrade has changed that code, none.
 */
declare const CHUNK_FILES: Record<ChunkName, string>;

/** The chunks that have arrived, for all the widgets on a page. */
export const chunks: Partial<Chunks> = {};

/** Why a chunk did not arrive. It is `outdated` if the server no longer has the file. */
type LoadFailure = "unreachable" | "outdated";

const downloads = new Map<ChunkName, Promise<LoadFailure | null>>();
let failedDownloads = 0;

/** Adds a chunk to `chunks`, or returns why it could not. */
async function download(name: ChunkName): Promise<LoadFailure | null> {
  const url = widgetUrl(`chunks/${CHUNK_FILES[name]}`);
  // A browser remembers that an import failed, so another attempt needs another address.
  const query = failedDownloads ? `?attempt=${failedDownloads + 1}` : "";
  try {
    // Unlike a new <script>, import() inherits this script's nonce and passes Trusted Types.
    const file = await waitAtMost(TIMEOUT_MS, import(url + query));
    if (!file) throw new Error("timed out");
    chunks[name] = file.default(core);
    return null;
  } catch {
    failedDownloads += 1;
    const failure = (await isMissing(url)) ? "outdated" : "unreachable";
    downloads.delete(name);
    return failure;
  }
}

/** Loads chunks for one widget, and keeps those that failed for the shopper to try again. */
export class ChunkLoader {
  #failures = new Map<ChunkName, { cause: LoadFailure; retry(): void }>();

  constructor(private readonly host: SessionHost) {}

  /** Why a chunk that this widget asked for is missing, if one is. */
  get failure(): LoadFailure | undefined {
    return [...this.#failures].find(([name]) => !chunks[name])?.[1].cause;
  }

  /** Resolves once the chunk is in `chunks` or has failed. Then Try again will call `retry`. */
  async load(name: ChunkName, retry = (): unknown => this.load(name)): Promise<void> {
    this.#failures.delete(name);
    if (chunks[name]) return;
    if (!downloads.has(name)) downloads.set(name, download(name));
    const cause = await downloads.get(name);
    if (cause) {
      this.#failures.set(name, { cause, retry });
      this.host.report();
    }
    this.host.update();
  }

  retryFailed(): void {
    for (const { retry } of [...this.#failures.values()]) retry();
    this.host.update();
  }
}
