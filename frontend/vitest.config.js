// Settings of the unit tests, which are the `*.test.ts` files beside the source.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    setupFiles: ["testing/setup.ts"],
    restoreMocks: true,
    unstubGlobals: true,
    // The tests are of pure functions, so files can share a worker and what it has imported.
    isolate: false,
    pool: "threads",
    testTimeout: 60_000, // the usual 5 s can run out on a busy machine
  },
});
