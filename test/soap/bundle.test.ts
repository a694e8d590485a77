import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The source files that a browser bundle of some exports keeps. */
async function filesFor(names) {
  const resolveDir = fileURLToPath(new URL("../../src/soap", import.meta.url));
  const { metafile } = await build({
    stdin: { contents: `export { ${names} } from "./index.ts";`, resolveDir },
    bundle: true,
    platform: "browser",
    format: "esm",
    external: ["zod"],
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
}

test("the client and the handler bundle for a browser, without Node's modules, the XSD compiler or a DOM", async () => {
  const kept = await filesFor("createClient, createHandler, headerBlock, SoapFault, SoapProtocolError, TransportError");
  expect(kept.filter((path) => /soap\/(client\/client|server\/handler).ts$/.test(path))).toHaveLength(2);
  expect(kept.filter((path) => /node_modules|src\/xsd/.test(path))).toEqual([]);
});

test("a client's bundle has nothing of the server, or of what only that needs", async () => {
  const kept = await filesFor("createClient");
  expect(kept.filter((path) => path.endsWith("soap/client/client.ts"))).toHaveLength(1);
  expect(kept.filter((path) => /soap\/server|src\/edit|parse-body|body-error|write\/compiled/.test(path))).toEqual([]);
});
