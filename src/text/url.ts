// One letter before a colon is a Windows drive, not a scheme.
const scheme = /^[a-z][a-z\d+.-]+:/i;
const rooted = /^(?:[a-z]:)?[/\\]/i;

/** Resolves a reference against a base, either of which may be a URL or a plain path, absolute or relative. */
export function resolveUrl(reference: string, base?: string): string {
  if (!base || scheme.test(reference)) return reference;
  if (scheme.test(base)) {
    try {
      return new URL(reference, base).href;
    } catch {
      // A base with no hierarchy, such as a URN, has nothing to add.
      return reference;
    }
  }
  if (reference === "") return base;
  if (rooted.test(reference)) return reference;
  const root = /^(?:[a-z]:)?[/\\]+/i.exec(base)?.[0] ?? "";
  const steps: string[] = [];
  for (const step of [...base.slice(root.length).split(/[/\\]/).slice(0, -1), ...reference.split("/")]) {
    if (step === ".." && (root !== "" || (steps.at(-1) ?? "..") !== "..")) steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return root + steps.join("/");
}
