export { XmlDate, XmlDateTime, XmlPeriod, XmlTime } from "./date-time.js";
export { XmlDuration } from "./duration.js";
