import type * as z from "zod";

/**
 * Holds a message that says it is of version 3.0 to that version's rules. The schemas describe 3.1, which is
 * backwards compatible.
 */
export function inVersion30<T extends { version: string }>(rules: {
  lacks: (keyof T & string)[];
  requires?: (keyof T & string)[];
}): (message: T, context: z.RefinementCtx) => void {
  return (message, context) => {
    if (!message.version.startsWith("3.0.")) return;
    const report = (key: string, problem: string): void =>
      context.addIssue({ code: "custom", path: [key], message: `${problem}, and this message is ${message.version}` });

    for (const key of rules.lacks) if (message[key] !== undefined) report(key, `${key} needs version 3.1`);
    for (const key of rules.requires ?? []) {
      if (message[key] === undefined) report(key, `${key} is required before version 3.1`);
    }
  };
}
