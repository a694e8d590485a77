import type * as z from "zod";

/** Which kind of rule an issue is about, and where in the XML it is. */
export interface XmlLocation {
  rule: "syntax" | "limit" | "required" | "unexpected" | "value" | "identity" | "schematron";
  /** Such as `/order/line[2]/@sku`. */
  path: string;
  /** From 1. Absent where the input has no lines. */
  line?: number;
  column?: number;
}

/** A Zod issue, with its place in the XML. */
export type XmlIssue = z.core.$ZodIssue & { readonly xml: XmlLocation };
