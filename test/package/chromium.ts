import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Chromium's path: the setting XMLZOD_CHROMIUM, which is never passed over, or else what is on the PATH. */
export const chromiumPath =
  process.env.XMLZOD_CHROMIUM ||
  ["chromium", "chromium-browser"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

export const launch = () =>
  chromium.launch({
    executablePath: chromiumPath,
    // No name resolves, so that the browser's own services stay off the network.
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
