import { cached } from "../../text/cached.js";
import { UNFOCUSED } from "../../xpath/evaluate/analysis.js";
import { NEW_ITEM } from "../../xpath/evaluate/budget.js";
import {
  type Context,
  contextOf,
  type Evaluate,
  type Evaluation,
  type Sequence,
} from "../../xpath/evaluate/context.js";
import { NONE, type XPathNode } from "../../xpath/evaluate/nodes.js";
import { compilePattern, MatchIndex } from "../match.js";
import { type QueryBinding, Scope } from "../scope.js";
import { childrenOf, type Element, kindOf, refuse, required, tokenOf } from "../source.js";
import { CURRENT, type KeyIndex, keyValues, within } from "./functions.js";
import { checkAttributes, compileContent, contentOf, converterOf, selectOf } from "./instructions.js";

/** The second half of a declaration. Queries may use it before this, so functions can call each other in any order. */
type Define = (globals: Scope) => void;

/** In a function, only the parts that read no variable are the same from one call to the next. */
const PER_CALL = { levels: UNFOCUSED, variables: 1 };

/** XSLT 2.0 §10.3. Each argument is bound in turn, and then the body is evaluated. */
function compileFunction(element: Element, globals: Scope): (args: readonly Sequence[], context: Context) => Sequence {
  const { binding } = globals;
  let scope = new Scope(binding, globals.variableNamed, PER_CALL);
  const names = new Set<string>();
  const parameters = childrenOf(element, "xsl:param").map((parameter) => {
    checkAttributes(parameter);
    const variable = { name: binding.nameOf(parameter) };
    if (names.has(variable.name)) refuse(parameter, `$${variable.name} is defined twice`);
    if (tokenOf(parameter, "select") !== undefined) refuse(parameter, "A function's parameter cannot have a default");
    names.add(variable.name);
    scope = scope.with(variable);
    return { variable, convert: converterOf(parameter, globals) };
  });
  const content = contentOf(element).filter((child) => typeof child === "string" || kindOf(child) !== "xsl:param");
  const body = compileContent(content, scope);
  const convertResult = converterOf(element, globals);

  const call = (args: readonly Sequence[], context: Context, index = 0): Sequence => {
    if (index === args.length) return convertResult(body(context), context);
    const { variable, convert } = parameters[index];
    return within(context.evaluation, variable, convert(args[index], context), () => call(args, context, index + 1));
  };
  return call;
}

export function declareFunction(element: Element, binding: QueryBinding): Define {
  binding.requireVersion2(element, "<xsl:function>");
  checkAttributes(element);
  const name = binding.nameOf(element);
  if (!name.startsWith("{")) refuse(element, `The name of the function ${name}() needs a prefix`);
  const arity = childrenOf(element, "xsl:param").length;
  const entry = `${name}#${arity}`;
  if (entry in binding.functions) refuse(element, `${required(element, "name")}() is defined twice`);
  let call: ReturnType<typeof compileFunction>;
  function body(this: Context, ...args: Sequence[]): Sequence {
    const { evaluation } = this;
    evaluation.budget.spend(NEW_ITEM);
    return within(evaluation, CURRENT, NONE, () => call(args, contextOf(undefined, evaluation)));
  }
  binding.functions[entry] = ["item* ".repeat(arity), body];
  // A call with another number of arguments finds this one, and is told how many it takes.
  binding.functions[name] = binding.functions[entry];
  return (globals) => {
    call = compileFunction(element, globals);
  };
}

/** §16.3.1. */
function compileKey(element: Element, scope: Scope): KeyIndex {
  const alternatives = new MatchIndex(compilePattern(element, "match", scope));
  const select = selectOf(element, "use", scope);
  const content = contentOf(element);
  if (!select && content.length === 0) refuse(element, '<xsl:key> needs the attribute "use"');
  const use: Evaluate = select ? scope.compile(select) : compileContent(content, scope);

  const build = (root: XPathNode, evaluation: Evaluation): Map<string, XPathNode[]> => {
    const index = new Map<string, XPathNode[]>();
    alternatives.walk(root, (node, candidates) => {
      evaluation.bind(CURRENT, [node]);
      if (!candidates.some(({ matches }) => matches(node, evaluation))) return;
      for (const value of keyValues(use(contextOf(node, evaluation)), scope.binding, evaluation)) {
        cached(index, value, () => []).push(node);
      }
    });
    return index;
  };
  return (root, evaluation) =>
    evaluation.remember(build, root, () => within(evaluation, CURRENT, NONE, () => build(root, evaluation)));
}

export function declareKey(element: Element, binding: QueryBinding): Define {
  checkAttributes(element);
  const indexes = cached(binding.keys, required(element, "name"), () => []);
  return (globals) => indexes.push(compileKey(element, globals));
}
