export { TransportError } from "../http/transport-error.js";
export type { Service } from "../xsd/wsdl/service.js";
export type { Attachment } from "./attachments.js";
export { createClient } from "./client.js";
export { SoapFault } from "./fault.js";
export { type HeaderBlock, type HeaderBlockOptions, headerBlock } from "./header-block.js";
export { SoapProtocolError } from "./protocol-error.js";
export type { SecurityOptions } from "./security.js";
export type { CallOptions, Client, ClientOptions, Method, SoapResponse, UntypedMethod } from "./types.js";
