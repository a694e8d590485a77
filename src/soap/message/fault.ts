import type { AnyElement } from "../../index.js";

/** The detail of a fault that the WSDL declares: `kind` is the fault's name there. */
export interface FaultDetail {
  kind: string;
  value: unknown;
}

type Optional = "subcodes" | "actor" | "role" | "detail" | "rawDetail" | "otherHeaders" | "status" | "headers";

/** A fault that a server answered with. Its `message` is the fault's reason. */
export class SoapFault<Detail extends FaultDetail = FaultDetail> extends Error {
  override readonly name = "SoapFault";
  /** In Clark notation, such as `{http://schemas.xmlsoap.org/soap/envelope/}Server`. */
  readonly code: string;
  /** The subcodes of SOAP 1.2, outermost first. */
  readonly subcodes: readonly string[];
  /** The node that failed: `faultactor` in SOAP 1.1, `Node` in 1.2. */
  readonly actor: string | undefined;
  /** The role in which that node failed, in SOAP 1.2. */
  readonly role: string | undefined;
  /** The detail, if the operation declares it. If it breaks its schema, this is undefined and `cause` has the issues. */
  readonly detail: Detail | undefined;
  /** The whole detail element, as it stands. */
  readonly rawDetail: AnyElement | undefined;
  /** The SOAP headers that came with the fault. */
  readonly otherHeaders: readonly AnyElement[];
  /** The HTTP status. */
  readonly status: number;
  /** The HTTP headers. */
  readonly headers: Headers;

  constructor(
    reason: string,
    fields: { code: string } & Partial<Pick<SoapFault<Detail>, Optional>>,
    options?: { cause?: unknown },
  ) {
    super(reason, options);
    this.code = fields.code;
    this.subcodes = fields.subcodes ?? [];
    this.actor = fields.actor;
    this.role = fields.role;
    this.detail = fields.detail;
    this.rawDetail = fields.rawDetail;
    this.otherHeaders = fields.otherHeaders ?? [];
    this.status = fields.status ?? 500;
    this.headers = fields.headers ?? new Headers();
  }
}
