import { DtdReader } from "../dtd/dtd.js";
import { beginsMarkup, LATE_DECLARATION, type Scanner } from "./scanner.js";

const htmlDoctype = /<!doctype\s+html(?![^>]{0,200}xhtml)[\s>]/iy;

/** Reads what comes before the root element and after it, which a stream feeds in pieces. */
export class PrologReader {
  /** What there has been so far. The declaration may come late, but not after another or a DOCTYPE. */
  private had: "nothing" | "misc" | "text" | "declaration" = "nothing";
  /** Whether the last piece ended in text that was passed over, which the next may go on with. */
  private inText = false;

  constructor(private readonly input: Scanner) {}

  /** prolog, XML 1.0 §2.8. Gives true at the root's start tag, and false at the end of a piece if `more` follow. */
  prolog(more: boolean): boolean {
    const { input } = this;
    if (this.had === "nothing") {
      input.xmlDecl();
      this.had = input.offset > 0 ? "declaration" : "misc";
    }
    for (;;) {
      input.space();
      if (input.offset === input.end && more) return false;
      if (!input.sees("<") || (input.options.recovery && !beginsMarkup(input.source, input.offset))) {
        this.textBeforeRoot(more);
        continue;
      }
      this.inText = false;
      if (input.seesDeclaration()) this.lateDeclaration();
      else if (this.commentOrPi()) continue;
      else if (input.sees("<!")) this.doctypeDecl();
      else if (input.sees("</")) input.fail("Expected the root element, found an end tag");
      else return true;
    }
  }

  /** Says that the root element has gone to another reader. */
  skipRoot(): void {
    this.inText = false;
  }

  /** The Misc, §2.8, after the root element. */
  epilog(): void {
    const { input } = this;
    for (;;) {
      input.space();
      if (input.offset === input.end) {
        if (input.frames.length === 0) return;
        input.leave();
      } else if (beginsMarkup(input.source, input.offset)) {
        this.inText = false;
        if (this.commentOrPi()) continue;
        input.fail("Expected nothing after the root element, found more markup: a document has only one root");
      } else this.passOver(input.expectation("nothing after the root element"));
    }
  }

  private commentOrPi(): boolean {
    const misc = this.input.commentOrPi();
    if (misc !== undefined) this.input.onMisc?.(misc);
    return misc !== undefined;
  }

  private doctypeDecl(): void {
    const { input } = this;
    if (input.sees("<!DOCTYPE")) input.onMisc?.("doctype");
    if (input.dtd !== undefined) input.expected("the root element");
    htmlDoctype.lastIndex = input.offset;
    input.html = htmlDoctype.test(input.source);
    this.had = "declaration";
    new DtdReader(input).doctypeDecl();
  }

  private lateDeclaration(): void {
    const { input, had } = this;
    if (had === "declaration") input.fail(LATE_DECLARATION);
    // Text before it has had a repair of its own.
    if (had !== "text") input.repair(LATE_DECLARATION, "read all the same");
    this.had = "declaration";
    input.xmlDecl();
  }

  private textBeforeRoot(more: boolean): void {
    const { input } = this;
    if (input.offset === input.end) input.fail("The document is empty: it has no root element");
    if (!more && !input.source.includes("<", input.offset + 1)) input.fail(this.notXml());
    if (this.had === "misc") this.had = "text";
    this.passOver(input.options.recovery ? "There is text before the root element" : this.notXml());
  }

  private notXml(): string {
    const { input } = this;
    if (input.sees("{") || input.sees("[")) return "The input looks like JSON, not XML";
    if (input.sees("&lt;")) return 'The input looks like escaped XML: it begins with "&lt;", not "<"';
    if (input.sees("\xef\xbb\xbf") || input.sees("\ufffd"))
      return "The input was decoded wrongly: pass its bytes instead";
    if (/^[^<\n]{1,1000}\.xml$/i.test(input.source))
      return "The input looks like a file's name: pass its content instead";
    return input.expectation('XML, which begins with "<"');
  }

  /** Goes to the next markup. */
  private passOver(fault: string): void {
    const { input } = this;
    const { source } = input;
    if (!this.inText) input.repair(fault, "passed over");
    this.inText = true;
    let at = source.indexOf("<", input.offset + 1);
    while (at >= 0 && !beginsMarkup(source, at)) at = source.indexOf("<", at + 1);
    input.offset = at < 0 ? input.end : at;
  }
}
