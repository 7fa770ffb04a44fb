/** Makes every unit test repeatable: a fixed seed, and a browser language that is not the machine's. */
import * as fc from "fast-check";
import { beforeEach, vi } from "vitest";

fc.configureGlobal({ seed: 1 });

beforeEach(() => {
  vi.stubGlobal("navigator", { language: "en-US" });
});
