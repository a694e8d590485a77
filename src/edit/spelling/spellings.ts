import type { Run } from "./runs.js";

// How a changed stretch of text keeps the references and line ends of the old one.

/** The references among some runs, and the line ends in an attribute's value, each with its indentation. */
export function spellingsIn(runs: readonly Run[]): Run[] {
  const spellings: Run[] = [];
  let [raw, text] = ["", ""];
  for (const run of runs) {
    if (isBlankInAttribute(run)) {
      [raw, text] = [raw + run.raw, text + run.text];
      continue;
    }
    const indent = text !== "" && run.kind === "plain" ? (/^ */.exec(run.raw)?.[0] ?? "") : "";
    if ((text + indent).length > 1) spellings.push({ ...run, kind: "spelt", raw: raw + indent, text: text + indent });
    [raw, text] = ["", ""];
    if (isTelling(run)) spellings.push(run);
  }
  return spellings;
}

/** A line end or a tab, which an attribute's value reads as a space. */
function isBlankInAttribute({ kind, raw, text }: Run): boolean {
  return kind === "spelt" && raw[0] !== "&" && text === " ";
}

/** Whether it is a reference whose text is worth looking for. A letter or a space would be found anywhere. */
function isTelling({ kind, raw, text }: Run): boolean {
  return text !== "" && (kind === "entity" || (kind === "spelt" && raw[0] === "&" && !/^[\w ]$/.test(text)));
}

/** A text in parts, of which those that it still has are the old spellings, in their order. */
export function withSpellings(text: string, spellings: readonly Run[]): (string | Run)[] {
  const parts: (string | Run)[] = [];
  const missing = new Set<string>();
  const isWord = (at: number): boolean => /[\p{L}\p{N}]/u.test(text[at] ?? "");
  let from = 0;
  for (const run of spellings) {
    const start = missing.has(run.text) ? -1 : text.indexOf(run.text, from);
    const end = start + run.text.length;
    // An entity for "1.0" does not stand for part of "11.05".
    if (start < 0 || (run.kind === "entity" && (isWord(start - 1) || isWord(end)))) missing.add(run.text);
    else {
      parts.push(text.slice(from, start), run);
      from = end;
    }
  }
  return [...parts, text.slice(from)];
}
