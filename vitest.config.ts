import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const src = fileURLToPath(new URL("./src", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^xmlzod$/, replacement: `${src}/index.ts` },
      { find: /^xmlzod\/(xml|dom)$/, replacement: `${src}/$1.ts` },
      { find: /^xmlzod\/(\w+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    isolate: false,
    projects: [
      {
        extends: true,
        test: {
          name: "source",
          include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
          exclude: ["test/package/**", "**/node_modules/**"],
          globalSetup: "test/support/run-folder.ts",
          setupFiles: "test/support/each-file.ts",
        },
      },
      // A project of its own, so that the package is built and packed once, and only when one of these tests runs.
      {
        extends: true,
        test: { name: "package", include: ["test/package/*.test.ts"], globalSetup: "test/package/setup.ts" },
      },
    ],
  },
});
