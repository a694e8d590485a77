import * as z from "zod";
import type { XmlIssue } from "../index.js";
import { issueAt } from "../validation/issue.js";
import * as xml from "../xml.js";

/** 400 for a bad document, 408 for one that came too slowly, 413 for one too large, 415 for one of the wrong kind. */
export type BodyStatus = 400 | 408 | 413 | 415;

/** Why a body was refused. It is a `ZodError` too, and its message is fit to send back. */
export class BodyError extends Error {
  declare readonly issues: XmlIssue[];

  constructor(
    /** The HTTP status to answer with. */
    readonly status: BodyStatus,
    issues: XmlIssue[],
    options?: { cause?: unknown },
  ) {
    super(undefined, options);
    // Zod's classes are traits, which `instanceof` looks for in place of a prototype.
    const trait: z.core.$constructor<z.ZodError, z.core.$ZodIssue[]> = z.ZodError;
    trait.init(this as unknown as z.ZodError, issues);
    this.name = "BodyError";
    const [{ message, xml: place }] = issues;
    const whole = issues.length === 1 && place.path === "/" && place.line === undefined;
    this.message = whole ? message : xml.prettifyError(this);
  }
}

/** The error for a body that never reached the parser. */
export function refusal(status: BodyStatus, message: string, options?: { cause?: unknown }): BodyError {
  const rule = status === 408 || status === 413 ? "limit" : "syntax";
  return new BodyError(status, [issueAt({ rule, path: "/" }, message)], options);
}
