// Test files share a process and its modules, since loading `src` anew would take longer than most of them run.
import { afterAll, expect, vi } from "vitest";
import * as z from "zod";

// The tests of compilation change its settings, and need schemas that no other test has made hot.
if (expect.getState().testPath?.includes("/test/compile/")) {
  vi.resetModules();
  afterAll(() => void vi.resetModules());
}

afterAll(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  z.config({ jitless: undefined, customError: undefined, ...z.locales.en() });
});
