import { readFileSync } from "node:fs";
import { satisfies } from "semver";
import { expect, test } from "vitest";

const { packages } = JSON.parse(readFileSync(new URL("../package-lock.json", import.meta.url), "utf8"));

// 20.19 is the oldest Node 20 that the test tools run on. The override of light-my-request in package.json is for
// this test: later versions depend on a `cookie` that needs Node 22.
test.each(["20.19.0", "20.20.2"])("npm ci warns of no unsupported engine on Node %s", (version) => {
  // npm passes over an optional package whose engine does not fit, with no warning.
  const demanding = Object.entries(packages).filter(([, { engines, optional }]) => engines?.node && !optional);
  expect(demanding.length).toBeGreaterThan(100);
  const unsupported = demanding.filter(([, { engines }]) => !satisfies(version, engines.node));
  expect(unsupported.map(([path, { engines }]) => `${path} needs ${engines.node}`)).toEqual([]);
});
