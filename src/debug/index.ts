export { diagnose, type DiagnoseOptions, type Diagnosis } from "./diagnose.js";
export type { Problem } from "./diagnosis/problems.js";
export { guard, type Guard, type GuardOptions } from "./guard.js";
export { inspect, type Inspection } from "./inspect.js";
export { createLog, type Log, type LogEntry, type LogOptions } from "./log.js";
