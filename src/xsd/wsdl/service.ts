import type * as z from "zod";

type Schema = z.core.$ZodType;
type Schemas = Readonly<Record<string, Schema>>;

/** A SOAP service, as plain data and schemas. Generated modules hold one, so a change that theirs do not fit needs a new `format`. */
export interface Service {
  /** The version of this description. */
  readonly format: 1;
  /** The port that a client uses unless told otherwise. */
  readonly defaultPort: string;
  readonly ports: Readonly<Record<string, Port>>;
}

/** Some operations, with where and how to call them. */
export interface Port {
  readonly soap: "1.1" | "1.2";
  readonly endpoint?: string;
  /** Whether its policy requires requests in MTOM. */
  readonly mtom?: boolean;
  readonly operations: Readonly<Record<string, Operation | UnsupportedOperation>>;
}

/** A request, with its reply and its faults. */
export interface Operation {
  /** The SOAP action, if it is not empty. */
  readonly action?: string;
  /** The action for WS-Addressing, if it is another. */
  readonly addressingAction?: string;
  /** The same for the reply, if it is not that of the request followed by `Response`; and for each fault, by its name. */
  readonly replyAction?: string;
  readonly faultActions?: Readonly<Record<string, string>>;
  readonly input: Message;
  /** Absent if the operation is one-way. */
  readonly output?: Message;
  /** The element in each fault's detail, by the fault's name. */
  readonly faults?: Schemas;
}

/** An operation that cannot be called. */
export interface UnsupportedOperation {
  /** Why not. */
  readonly unsupported: string;
}

/** What an envelope holds. */
export type Message = Body & {
  readonly headers?: Schemas;
  /**
   * Whether the parts are in SOAP's encoding, in rpc style. A type that holds nothing but one repeated element is then an
   * array. If that element is called `row` and is an array too, the two are dimensions of one array.
   */
  readonly encoded?: boolean;
  /** Whether the wrapper of an rpc/literal reply may have any name, as that of an encoded one always may. */
  readonly anyWrapper?: boolean;
};

type Body =
  /** One element. */
  | { readonly element: Schema }
  /** Any number of elements. In rpc style, they are inside the element whose Clark name is `wrapper`. */
  | { readonly parts: Schemas; readonly wrapper?: string }
  /** A type for the `Body` element itself. */
  | { readonly content: Schema };
