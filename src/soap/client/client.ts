import * as z from "zod";
import { exchange, httpUrl, type Reply } from "../../http/exchange.js";
import type { RuleOptions } from "../../validation/rules.js";
import { refuseRules } from "../../validation/rules.js";
import type { Operation, Service, UnsupportedOperation } from "../../xsd/wsdl/service.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { actionIn, withAddressing } from "../message/addressing.js";
import { SoapFault } from "../message/fault.js";
import { checkHeaderKeys, portOf } from "../message/port.js";
import { withSecurity } from "../message/security.js";
import { type Version, versions } from "../message/versions.js";
import { type EnvelopeWriter, envelopeWriter, payloadOf } from "../message/write-envelope.js";
import type {
  CallOptions,
  Client,
  ClientOptions,
  PortHeaders,
  PortName,
  SoapResponse,
  UntypedMethod,
} from "../types.js";
import { conceal, masked } from "./conceal.js";
import { type ReplyReader, replyReader } from "./reply.js";

const UNDECLARED = ". Give an undeclared one in otherHeaders";

/**
 * A client for one port of a service from `loadWsdl` or `xmlzod generate`, with a method for each operation. A method
 * validates its request and the reply, and throws a `ZodError`, a `SoapFault`, a `SoapProtocolError` or a
 * `TransportError`.
 */
export function createClient<S extends Service, Name extends PortName<S> = S["defaultPort"]>(
  service: S,
  options?: ClientOptions<Name, NoInfer<PortHeaders<S, Name>>>,
): Client<S, Name>;
export function createClient(service: Service, options: ClientOptions = {}): Client {
  refuseRules(
    options as RuleOptions,
    "by a SOAP client: give them to xml.stringify or xml.parse, with the body's schema",
  );
  const name = options.port ?? service?.defaultPort;
  const port = portOf(service, name);
  const endpoint = options.endpoint ?? port.endpoint;
  if (endpoint === undefined) throw new TypeError(`The port "${name}" has no address: set the endpoint option`);
  const url = httpUrl(endpoint);
  checkHeaderKeys(
    options.soapHeaders,
    Object.values(port.operations).flatMap(headerKeys),
    `port "${name}"`,
    UNDECLARED,
  );
  const methods = Object.entries(port.operations).map(([key, operation]) => [
    key,
    methodOf(key, operation, versions[port.soap], url, { ...options, mtom: options.mtom ?? port.mtom }),
  ]);
  return Object.fromEntries(methods);
}

function headerKeys(operation: Operation | UnsupportedOperation): string[] {
  return "input" in operation ? Object.keys(operation.input.headers ?? {}) : [];
}

/** Notes on a `ZodError` which message was invalid, and so whether anything was sent. */
function inPhase<T>(phase: "request" | "reply", work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof z.ZodError ? Object.assign(error, { phase }) : error;
  }
}

function methodOf(
  name: string,
  operation: Operation | UnsupportedOperation,
  version: Version,
  url: URL,
  shared: ClientOptions,
): UntypedMethod {
  const declared = headerKeys(operation);
  const sharedHeaders = Object.entries(shared.soapHeaders ?? {}).filter(([key]) => declared.includes(key));
  const faults = new WeakSet<SoapFault>();
  // Made on first use, as a service may have hundreds of operations.
  let writer: EnvelopeWriter | undefined;
  let reader: ReplyReader | undefined;

  async function withResponse(input?: unknown, own: CallOptions = {}): Promise<SoapResponse> {
    if ("unsupported" in operation) throw new XmlSchemaError(operation.unsupported);
    checkHeaderKeys(own.soapHeaders, declared, `operation "${name}"`, UNDECLARED);
    writer ??= envelopeWriter(operation.input, version, shared);
    reader ??= replyReader(operation, version, shared);
    const [write, read] = [writer, reader];
    const soapHeaders = { ...Object.fromEntries(sharedHeaders), ...own.soapHeaders };
    const { security = shared.security, addressing = shared.addressing, mtom = shared.mtom ?? false } = own;
    const given = [...(shared.otherHeaders ?? []), ...(own.otherHeaders ?? [])];
    const addressed = addressing ? withAddressing(given, name, operation, url) : undefined;
    const secured = security && (await withSecurity(addressed?.blocks ?? given, security));
    const otherHeaders = secured?.blocks ?? addressed?.blocks ?? given;
    const expectations = [addressed?.expectation, secured?.expectation].filter((each) => each !== undefined);
    const action = operation.action ? (actionIn(otherHeaders) ?? operation.action) : "";
    const written = inPhase("request", () => write({ value: input, soapHeaders, otherHeaders, action, mtom }));
    const payload = payloadOf(written, shared.encoding);

    const headers = new Headers(shared.headers);
    new Headers(own.headers).forEach((value, key) => void headers.set(key, value));
    const signals = [shared.signal, own.signal].filter((signal) => signal !== undefined);
    const transport = {
      fetch: shared.fetch,
      headers,
      signal: signals.length > 1 ? AbortSignal.any(signals) : signals[0],
      timeout: own.timeout ?? shared.timeout,
      maxBytes: own.maxBytes ?? shared.maxBytes,
    };
    const { onExchange = shared.onExchange } = own;
    let reply: Reply | undefined;
    try {
      reply = await exchange(url, { method: "POST", ...payload, secret: Boolean(security) }, transport);
    } finally {
      // A server may quote either.
      const secrets = [security?.password, headers.get("authorization")?.replace(/^\S+ +/, "")];
      await onExchange?.({ request: masked(payload.body), response: reply && masked(reply.bytes, secrets) });
    }
    try {
      return inPhase("reply", () => read(reply, expectations));
    } catch (error) {
      if (error instanceof SoapFault) faults.add(error);
      if (security) conceal(error, security.password);
      throw error;
    }
  }

  const call = async (input?: unknown, own?: CallOptions): Promise<unknown> => (await withResponse(input, own)).value;
  return Object.assign(call, {
    withResponse,
    isFault: (error: unknown): error is SoapFault => error instanceof SoapFault && faults.has(error),
  });
}
