import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const tests = ["**/*.test.ts", "e2e/**", "test/**"];

export default defineConfig(
  { ignores: ["dist", ".next", ".cache", "**/generated", "next-env.d.ts", "test-results", "playwright-report"] },
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { project: "tsconfig.lint.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      // tsc reports undefined names, and knows the globals.
      "no-undef": "off",
      eqeqeq: "error",
      // A Prisma call is a lazy thenable: without an await it never runs.
      "@typescript-eslint/no-floating-promises": ["error", { checkThenables: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  { files: ["app/**", "components/**"], extends: [reactHooks.configs.flat.recommended] },
  // This rule says only that React Compiler would skip any user of the virtualiser, and the pages are built without it.
  { files: ["components/datasets/grid/grid.tsx"], rules: { "react-hooks/incompatible-library": "off" } },
  // openid-client marks its switch for plain HTTP as deprecated "only to make it stand out".
  { files: ["server/sign-on/oidc.ts"], rules: { "@typescript-eslint/no-deprecated": "off" } },
  // The start-up scripts run before anything is installed, so their types are in JSDoc, which tsc checks.
  { files: ["**/*.mjs", "**/*.cjs"], rules: { "@typescript-eslint/explicit-function-return-type": "off" } },
  {
    files: tests,
    extends: [tseslint.configs.disableTypeChecked],
    rules: { "@typescript-eslint/explicit-function-return-type": "off" },
  },
  {
    files: tests,
    languageOptions: { parserOptions: { project: "tsconfig.lint.json", program: null } },
    rules: { "@typescript-eslint/no-floating-promises": ["error", { checkThenables: true }] },
  },
);
