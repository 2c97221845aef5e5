export { record, type Recording } from "./record.js";
export { settled } from "./settled.js";
export { testSession } from "./test-session.js";
