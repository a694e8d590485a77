import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const src = fileURLToPath(new URL("./src", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^xmlzod$/, replacement: `${src}/index.ts` },
      { find: /^xmlzod\/xml$/, replacement: `${src}/xml.ts` },
      { find: /^xmlzod\/(\w+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
