import type * as z from "zod";
import type { BodyOptions } from "../../http/parse-body.js";
import type { AnyElement, Draft } from "../../index.js";
import type { Service } from "../../xsd/wsdl/service.js";
import type { Tolerance } from "../message/incoming.js";
import type { Attachment } from "../mime/attachments.js";
import type { BodyOf, DraftHeaders, OperationsOf, PortName, ReadHeaders } from "../types.js";

type Awaitable<T> = T | PromiseLike<T>;

/** The same as `fetch`. What a framework passes after a `Request`, such as its environment, is ignored. */
export type Handler = (input: string | URL | Request, init?: unknown) => Promise<Response>;

type Bounds = Pick<BodyOptions, "maxBytes" | "timeout" | "mediaTypes" | "encoding">;

export interface HandlerOptions<Port extends string = string> extends Bounds, Tolerance {
  /** The name of the WSDL's port. The default is its first SOAP port. */
  port?: Port;
  /** The text to serve at `?wsdl`. The port's address in it is set to the request's. */
  wsdl?: string;
  /** Gives a user's password, or `undefined` if there is no such user. With it, a request needs a UsernameToken. */
  authenticate?: (username: string) => Awaitable<string | undefined>;
  /** The Clark names of undeclared headers that a request may mark with `mustUnderstand`. */
  understands?: readonly string[];
  /** Told of each exception and invalid result, which the caller is not. The default is `console.error`. */
  onError?: (error: unknown, request: Request) => unknown;
  /** Send binary values as MIME parts. The default is to do so if the request did, or if the WSDL's policy requires it. */
  mtom?: boolean;
}

/** What an operation is given beside its input. */
export interface OperationContext<
  RequestHeaders = Record<string, unknown>,
  ReplyHeaders = Record<string, unknown>,
  Details = Record<string, unknown>,
> {
  /** The request's SOAP headers that the WSDL declares, by the names of their parts. */
  soapHeaders: RequestHeaders;
  /** Its other SOAP headers, as they stand. */
  otherHeaders: AnyElement[];
  /** The MIME parts that came with the envelope, also those whose bytes are in the input. */
  attachments: Attachment[];
  /** Who has logged in, if the handler has `authenticate`. */
  username: string | undefined;
  /** The HTTP request, whose body has been read. */
  request: Request;
  /** Makes a fault that the operation declares, to be thrown. The default `reason` is its name. */
  fault: <Name extends keyof Details & string>(name: Name, detail: Details[Name], reason?: string) => Error;
  /** Sets SOAP headers of the reply, by the names of their parts. */
  setHeaders: (soapHeaders: ReplyHeaders) => void;
}

/** An operation of a service that was loaded, whose types are not known. */
export type UntypedOperation = (input: unknown, context: OperationContext) => unknown;

type DetailsOf<Operation> = Operation extends { faults: infer F extends Record<string, z.core.$ZodType> }
  ? { [Name in keyof F]: Draft<F[Name]> }
  : Record<never, never>;

// biome-ignore lint/suspicious/noConfusingVoidType: a reply that needs no field needs no return statement
type Result<Value> = Awaitable<Record<never, never> extends Value ? Value | void : Value>;

type OperationOf<Operation> = Operation extends { input: infer Input }
  ? (
      input: z.output<BodyOf<Input>>,
      context: OperationContext<
        ReadHeaders<Input>,
        Operation extends { output: infer Output } ? DraftHeaders<Output> : Record<string, never>,
        DetailsOf<Operation>
      >,
    ) => Operation extends { output: infer Output } ? Result<Draft<BodyOf<Output>>> : unknown
  : never;

/** The operations of one port of a service. One that is left out answers with a fault. */
export type Implementation<
  S extends Service = Service,
  Port extends PortName<S> = S["defaultPort"],
> = string extends keyof OperationsOf<S, Port>
  ? Readonly<Record<string, UntypedOperation>> | object
  : { readonly [Name in keyof OperationsOf<S, Port>]?: OperationOf<OperationsOf<S, Port>[Name]> };
