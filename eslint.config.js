import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/.venv/", "build/", "web/static/vendor/"] },
  js.configs.recommended,
  {
    files: ["web/static/**/*.js", "tests/web/browser/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-duplicate-imports": "error",
      "no-var": "error",
      "prefer-const": "error",
      // A forgotten import or prop of one of these names would otherwise pass as the browser's own.
      "no-restricted-globals": ["error", "close", "event", "length", "name", "open", "status", "top"],
    },
  },
];
