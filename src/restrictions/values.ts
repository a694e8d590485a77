export { XmlDate, XmlDateTime, XmlPeriod, XmlTime } from "./dates/date-time.js";
export { XmlDuration } from "./dates/duration.js";
