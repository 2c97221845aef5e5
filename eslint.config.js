import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import svelte from "eslint-plugin-svelte";
import vue from "eslint-plugin-vue";
import globals from "globals";
import typescript from "typescript-eslint";

/** From the top down. Each imports only from those after it. */
const LAYERS = [
  "devtools",
  "debug",
  "testing",
  "adapters",
  "remote",
  "index.js",
  "internal",
  "extras",
  "data",
  "core",
];

const forbid = (regex, message) => ({ regex: `^(\\.\\./)+(${regex})`, message });

function importsOf(layer) {
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  const patterns = above.map((name) => forbid(`${name}(/|$)`, "Imports point only downwards."));
  if (!above.includes("index.js")) {
    const others = "(core|extras)/|index\\.js|internal/(?!index\\.js$)";
    patterns.push(
      forbid(others, "Reach the core by its public name, or through internal/index.js."),
    );
  }
  if (above.includes("internal")) {
    patterns.push({ regex: "^(?!\\.|mitt$)", message: "The main entry imports only mitt." });
  }
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  globalIgnores(["**/dist", "coverage", "**/.scratch", "examples/*/{.*,build}/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  svelte.configs.recommended,
  vue.configs["flat/essential"].map((config) => ({ ...config, files: ["**/*.vue"] })),
  // Nuxt names a page after its route.
  { files: ["examples/nuxt/pages/**"], rules: { "vue/multi-word-component-names": "off" } },
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-bitwise": "error",
      "no-cond-assign": ["error", "always"],
      "no-multi-assign": "error",
      "no-nested-ternary": "error",
      "no-return-assign": ["error", "always"],
      "no-sequences": ["error", { allowInParentheses: false }],
      "no-void": ["error", { allowAsStatement: true }],
    },
  },
  LAYERS.filter((layer) => layer !== "index.js").map(importsOf),
  {
    files: ["src/{core,data,extras}/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        "process",
        "Buffer",
        "window",
        "document",
        "setImmediate",
        "require",
      ],
    },
  },
);
