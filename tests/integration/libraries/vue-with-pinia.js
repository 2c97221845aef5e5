export * from "../../adapters/fixtures/vue.js";
export * as pinia from "pinia";
