/** Where the elements of a text are. Each array is by an element's ordinal. */
export class Spans {
  /** Where its start tag begins, or -1 for an element that comes from an entity. */
  starts = new Int32Array(16);
  /** Where its start tag ends, and its end tag. These are the same for an empty-element tag. */
  opens = new Int32Array(16);
  ends = new Int32Array(16);
  /** The ordinal of its parent, and of the next element that is not within it. */
  parents = new Int32Array(16);
  nexts = new Int32Array(16);
  private count = 0;
  private current = -1;

  open(start: number, end: number): void {
    const ordinal = this.count++;
    if (ordinal === this.starts.length) this.grow();
    this.starts[ordinal] = start;
    this.opens[ordinal] = end;
    this.parents[ordinal] = this.current;
    this.current = ordinal;
  }

  close(end: number): void {
    const { current } = this;
    this.ends[current] = end;
    this.nexts[current] = this.count;
    this.current = this.parents[current];
  }

  private grow(): void {
    for (const key of ["starts", "opens", "ends", "parents", "nexts"] as const) {
      const larger = new Int32Array(4 * this[key].length);
      larger.set(this[key]);
      this[key] = larger;
    }
  }

  /** Finds the tags from the root's on, in a text that is known to be well-formed. That is far less work than reading it. */
  scan(text: string, root: number): void {
    let start = root;
    do {
      const kind = text[start + 1];
      let end = start + 1;
      if (kind === "/") {
        end = text.indexOf(">", end) + 1;
        this.close(end);
      } else if (kind === "?") end = text.indexOf("?>", end);
      else if (kind === "!") end = text[start + 2] === "[" ? text.indexOf("]]>", end) : text.indexOf("-->", start + 4);
      else {
        // 62 is ">", which may also stand between quotes: 34 and 39.
        for (let code = 0; code !== 62; ) {
          code = text.charCodeAt(end++);
          if (code === 34 || code === 39) end = text.indexOf(text[end - 1], end) + 1;
        }
        this.open(start, end);
        if (text[end - 2] === "/") this.close(end);
      }
      start = text.charCodeAt(end) === 60 ? end : text.indexOf("<", end);
    } while (this.current >= 0);
  }
}
