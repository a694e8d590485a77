import type * as z from "zod";
import type { TransportOptions } from "../http/exchange.js";
import type { AnyElement, Draft, WriteOptions } from "../index.js";
import type { Service } from "../xsd/wsdl/service.js";
import type { SoapFault } from "./message/fault.js";
import type { HeaderBlock } from "./message/header-block.js";
import type { Tolerance } from "./message/incoming.js";
import type { SecurityOptions } from "./message/security.js";
import type { Attachment } from "./mime/attachments.js";

declare module "zod" {
  interface ZodError<T> {
    /** Only from a SOAP client: whether the request was invalid, and so not sent, or the reply was. */
    phase?: "request" | "reply";
  }
}

type Schema = z.core.$ZodType;
type Prettify<T> = z.core.util.Prettify<T>;

/** What one call may set. Each is added to the client's, or takes its place. */
export interface CallOptions<SoapHeaders = Record<string, unknown>> extends Omit<TransportOptions, "fetch"> {
  /** Values for the SOAP headers that the WSDL declares, by the names of their parts. */
  soapHeaders?: SoapHeaders;
  /** More SOAP headers, from `headerBlock`. */
  otherHeaders?: readonly HeaderBlock[];
  /** Send a UsernameToken of WS-Security. */
  security?: SecurityOptions;
  /** Send the headers of WS-Addressing 1.0. */
  addressing?: boolean;
  /** Send binary values as MIME parts. The default is what the WSDL's policy requires. Replies in MTOM are always read. */
  mtom?: boolean;
  /**
   * Given the bytes of both HTTP bodies, with passwords masked, before the reply is read. If no whole reply came, there
   * is no `response`. The call waits for it, and fails if it throws.
   */
  onExchange?: (exchange: { request: Uint8Array; response: Uint8Array | undefined }) => unknown;
}

export interface ClientOptions<Port extends string = string, SoapHeaders = Record<string, unknown>>
  extends CallOptions<SoapHeaders>,
    Pick<TransportOptions, "fetch">,
    Pick<WriteOptions, "encoding" | "indent" | "namespaces" | "prefixes" | "selfClose" | "newline" | "standalone">,
    Tolerance {
  /** The name of the WSDL's port. The default is its first SOAP port. */
  port?: Port;
  /** Takes the place of the port's address. */
  endpoint?: string | URL;
  /** The encoding of replies, for a server that states a wrong one. (`encoding` is that of requests.) */
  replyEncoding?: string;
  /** The Clark names of undeclared headers that a reply may mark with `mustUnderstand`. */
  understands?: readonly string[];
}

/** A result, with all that came with it. */
export interface SoapResponse<Value = unknown, SoapHeaders = Record<string, unknown>> {
  value: Value;
  /** The SOAP headers that the WSDL declares, by the names of their parts. */
  soapHeaders: SoapHeaders;
  /** The other SOAP headers, as they stand. */
  otherHeaders: AnyElement[];
  /** The MIME parts that came with the envelope, also those whose bytes are in `value`. */
  attachments: Attachment[];
  /** The HTTP status. */
  status: number;
  /** The HTTP headers. */
  headers: Headers;
}

export type BodyOf<Message> = Message extends { element: infer S extends Schema }
  ? S
  : Message extends { content: infer S extends Schema }
    ? S
    : Message extends { parts: infer Parts extends Record<string, Schema> }
      ? z.ZodObject<z.core.util.Writeable<Parts>>
      : never;

type None = Record<string, never>;

export type DraftHeaders<Message> = Message extends { headers: infer H extends Record<string, Schema> }
  ? { -readonly [K in keyof H]?: Draft<H[K]> }
  : None;

export type ReadHeaders<Message> = Message extends { headers: infer H extends Record<string, Schema> }
  ? { -readonly [K in keyof H]?: z.output<H[K]> }
  : None;

type DetailOf<Operation> = Operation extends { faults: infer F extends Record<string, Schema> }
  ? { [K in keyof F & string]: { kind: K; value: z.output<F[K]> } }[keyof F & string]
  : never;

type Arguments<Input, SoapHeaders> =
  Record<never, never> extends Input
    ? [input?: Input, options?: CallOptions<SoapHeaders>]
    : [input: Input, options?: CallOptions<SoapHeaders>];

/** One operation of a client. */
export interface Method<Args extends unknown[], Value, SoapHeaders, Fault> {
  (...args: Args): Promise<Value>;
  /** Makes the same call, and gives the reply's headers and status too. */
  withResponse(...args: Args): Promise<SoapResponse<Value, SoapHeaders>>;
  /** Whether an error is a fault that this operation threw. It narrows the fault's `detail`. */
  isFault(error: unknown): error is Fault;
}

/** The method of a service that was loaded, whose types are not known. */
export type UntypedMethod = Method<
  [input?: unknown, options?: CallOptions],
  unknown,
  Record<string, unknown>,
  SoapFault
>;

type MethodOf<Operation> = Operation extends { input: infer Input }
  ? Method<
      Arguments<Draft<BodyOf<Input>>, DraftHeaders<Input>>,
      Operation extends { output: infer Output } ? z.output<BodyOf<Output>> : undefined,
      Operation extends { output: infer Output } ? ReadHeaders<Output> : None,
      SoapFault<DetailOf<Operation>>
    >
  : never;

export type PortName<S extends Service> = keyof S["ports"] & string;

export type OperationsOf<S extends Service, Port extends PortName<S>> = S["ports"][Port]["operations"];

/** The methods of one port of a service. */
export type Client<
  S extends Service = Service,
  Port extends PortName<S> = S["defaultPort"],
> = string extends keyof OperationsOf<S, Port>
  ? Readonly<Record<string, UntypedMethod>>
  : { readonly [Name in keyof OperationsOf<S, Port>]: MethodOf<OperationsOf<S, Port>[Name]> };

type HeadersIn<Operation> = Operation extends { input: { headers: infer H } } ? H : never;
type KeysOf<T> = T extends unknown ? keyof T : never;
type DraftAt<H, K> = H extends unknown ? (K extends keyof H ? Draft<Extract<H[K], Schema>> : never) : never;
type Merged<H> = [H] extends [never] ? None : Prettify<{ [K in KeysOf<H>]?: DraftAt<H, K> }>;

/** The headers that any request of a port may have. */
export type PortHeaders<S extends Service, Port extends PortName<S>> = string extends keyof OperationsOf<S, Port>
  ? Record<string, unknown>
  : Merged<HeadersIn<OperationsOf<S, Port>[keyof OperationsOf<S, Port>]>>;
