/** The strongly connected components of a graph (Tarjan), each after all that it leads to. */
export function stronglyConnected<T>(nodes: readonly T[], edges: (node: T) => readonly T[]): T[][] {
  const components: T[][] = [];
  const open: T[] = [];
  const marks = new Map<T, { index: number; low: number }>();
  // An explicit stack, since a chain of types can be longer than the call stack is deep.
  const path: { node: T; rest: T[] }[] = [];
  const enter = (node: T): void => {
    marks.set(node, { index: open.length, low: open.length });
    open.push(node);
    path.push({ node, rest: edges(node).toReversed() });
  };
  const markOf = (node: T): { index: number; low: number } => marks.get(node) as { index: number; low: number };

  for (const root of nodes) {
    if (!marks.has(root)) enter(root);
    while (path.length > 0) {
      const { node, rest } = path[path.length - 1];
      const mark = markOf(node);
      const next = rest.at(-1);
      if (next === undefined) {
        path.pop();
        if (mark.low < mark.index) continue;
        const component = open.splice(mark.index);
        for (const member of component) markOf(member).low = Infinity;
        components.push(component);
      } else if (marks.has(next)) mark.low = Math.min(mark.low, markOf(rest.pop() as T).low);
      else enter(next);
    }
  }
  return components;
}
