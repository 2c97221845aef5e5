import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import svelte from "eslint-plugin-svelte";
import vue from "eslint-plugin-vue";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/dist", "coverage", ".scratch", "examples/*/{.*,build}/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  svelte.configs.recommended,
  vue.configs["flat/essential"].map((config) => ({ ...config, files: ["**/*.vue"] })),
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowArray: true }],
    },
  },
  {
    files: ["src/*/**"],
    ignores: ["src/core/**", "src/internal/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^\\.\\./(\\.\\./)*(core/|internal/(?!index\\.js$))",
              message: "Reach the core through internal/index.js.",
            },
          ],
        },
      ],
    },
  },
  {
    files: ["src/core/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(?!\\./|mitt$)", message: "The core imports only mitt." }] },
      ],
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
