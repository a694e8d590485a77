// The core's quicker tests, on the lowest version of Zod that the peer range allows.
import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default defineConfig({
  plugins: base.plugins,
  resolve: { alias: [...base.resolve.alias, { find: /^zod(?=$|\/)/, replacement: "zod-lowest" }] },
  test: {
    testTimeout: base.test.testTimeout,
    isolate: false,
    setupFiles: "test/support/each-file.ts",
    env: { XMLZOD_ZOD: "lowest", XMLZOD_RUNS: "200" },
    include: [
      "test/zod-meaning.test.ts",
      "test/{builders,json,plan,read,validation,write,zod}/*.test.ts",
      "test/restrictions/{facets/*,plain,to-json-schema}.test.ts",
      "test/edit/edit.test.ts",
    ],
  },
});
