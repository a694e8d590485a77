export { TransportError } from "../http/transport-error.js";
export type { Service } from "../xsd/wsdl/service.js";
export { createClient } from "./client/client.js";
export { SoapProtocolError } from "./client/protocol-error.js";
export { SoapFault } from "./message/fault.js";
export { type HeaderBlock, type HeaderBlockOptions, headerBlock } from "./message/header-block.js";
export type { SecurityOptions } from "./message/security.js";
export type { Attachment } from "./mime/attachments.js";
export type { CallOptions, Client, ClientOptions, Method, SoapResponse, UntypedMethod } from "./types.js";
