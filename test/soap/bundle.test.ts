import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

test("the client bundles for a browser, without Node's modules, the XSD compiler or a DOM", async () => {
  const { metafile } = await build({
    entryPoints: [fileURLToPath(new URL("../../src/soap/index.ts", import.meta.url))],
    bundle: true,
    platform: "browser",
    format: "esm",
    external: ["zod"],
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const kept = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  expect(kept.filter((path) => path.endsWith("soap/client/client.ts"))).toHaveLength(1);
  expect(kept.filter((path) => /node_modules|src\/xsd/.test(path))).toEqual([]);
});
