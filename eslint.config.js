import js from "@eslint/js";
import globals from "globals";

const unlinkable = "clustering/canvas/bundle.py cannot link this form.";
const markup = "Names must stay text: make elements instead.";

export default [
  { ignores: [".venv/", "build/", "dist/", "**/templates/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", 400],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "prefer-const": ["error", { destructuring: "all" }],
    },
  },
  {
    files: ["clustering/**/*.js"],
    languageOptions: { globals: { ...globals.browser, STYLE_SHEET: "readonly" } },
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "ImportDefaultSpecifier, ImportNamespaceSpecifier, ExportAllDeclaration", message: unlinkable },
        { selector: "ExportSpecifier, ExportNamedDeclaration > VariableDeclaration[kind!=const]", message: unlinkable },
        { selector: "Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]", message: markup },
      ],
    },
  },
  { files: ["tests/**/*.js"], languageOptions: { globals: globals.node } },
];
