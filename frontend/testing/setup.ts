/** Sets up every unit test: a fixed seed and browser language, and the types of pricing block. */
import * as fc from "fast-check";
import { beforeEach, vi } from "vitest";

// `fc.assert` returns a promise: a test that does not await it passes whatever it finds.
fc.configureGlobal({ seed: 1 });

beforeEach(() => {
  vi.stubGlobal("navigator", { language: "en-US" });
});

// A block's type comes with its editor, whose imports look at the page's address as they load.
vi.stubGlobal("location", { pathname: "/" });
vi.stubGlobal("addEventListener", () => {});
await import("../builder/prices/types");
