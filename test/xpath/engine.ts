import { resolveLimits } from "../../src/text/limits.js";
import { openText } from "../../src/text/reader/reader.js";
import { record } from "../../src/text/tree.js";
import { Budget } from "../../src/xpath/evaluate/budget.js";
import { Compiler, PER_ITEM } from "../../src/xpath/evaluate/compile.js";
import { Evaluation } from "../../src/xpath/evaluate/context.js";
import { XPathDocument } from "../../src/xpath/evaluate/nodes.js";
import { parseXPath } from "../../src/xpath/syntax/parse.js";

/** A whole document, with its comments and instructions, which fields and assertions do not see. */
export function documentOf(text, outside = { before: [], after: [] }) {
  const cursor = openText(text, { limits: resolveLimits(undefined) });
  cursor.next(false);
  return new XPathDocument(record(cursor), { outside });
}

export const evaluationOf = (xpathSteps = Infinity) => new Evaluation(new Budget(resolveLimits({ xpathSteps })));

export function compiled(source, language, { namespaces = {}, variables = [] } = {}) {
  const prefixes = { "": "", xs: "http://www.w3.org/2001/XMLSchema", ...namespaces };
  const scope = {
    lookup: (prefix) => prefixes[prefix],
    variableNamed: (name) => variables.find((variable) => variable.name === name),
  };
  return new Compiler(language).value(parseXPath(source, language, scope), PER_ITEM);
}
