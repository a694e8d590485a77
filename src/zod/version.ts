import * as z from "zod";
import { config, version } from "zod/v4/core";
import { en } from "zod/v4/locales";
import { XmlSchemaError } from "./schema-error.js";

/** Earlier versions have other rules for an absent key under `.default()` or `.catch()`, and would give wrong values. */
const LOWEST_MINOR = 5;

export const ZOD_NEEDED = "Zod 4.5 or later";

/**
 * Throws if the Zod that this package was given is too old, as package managers may only warn of that. Where no locale
 * is set, as with `zod/mini`, it sets English, as the first classic schema would: else all of Zod's issues say "Invalid input".
 */
export function requireZod(): void {
  // The last releases of Zod 3 have Zod 4's core beside them, but no `config` of their own.
  const { minor, patch } = version;
  const major: number = z.config === undefined ? 3 : version.major;
  if (major < 4 || (major === 4 && minor < LOWEST_MINOR)) {
    const found = major === 3 ? major : `${major}.${minor}.${patch}`;
    throw new XmlSchemaError(`xmlzod needs ${ZOD_NEEDED}, found Zod ${found}: run npm install zod@4`);
  }
  if (!config().localeError) config(en());
}
