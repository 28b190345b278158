import type { LanguageFn } from "highlight.js";

export interface Language {
  label: string;
  /** As written after a Markdown fence. The first is the one that the menu writes. */
  names: [string, ...string[]];
  load: () => Promise<{ default: LanguageFn }>;
}

export const languages: Language[] = [
  {
    label: "Bash",
    names: ["bash", "sh", "shell", "zsh", "console"],
    load: () => import("highlight.js/lib/languages/bash"),
  },
  { label: "C", names: ["c", "h"], load: () => import("highlight.js/lib/languages/c") },
  { label: "C#", names: ["csharp", "cs", "c#"], load: () => import("highlight.js/lib/languages/csharp") },
  { label: "C++", names: ["cpp", "c++", "cc", "hpp"], load: () => import("highlight.js/lib/languages/cpp") },
  { label: "CSS", names: ["css"], load: () => import("highlight.js/lib/languages/css") },
  { label: "Diff", names: ["diff", "patch"], load: () => import("highlight.js/lib/languages/diff") },
  { label: "Dockerfile", names: ["dockerfile", "docker"], load: () => import("highlight.js/lib/languages/dockerfile") },
  { label: "Go", names: ["go", "golang"], load: () => import("highlight.js/lib/languages/go") },
  { label: "GraphQL", names: ["graphql", "gql"], load: () => import("highlight.js/lib/languages/graphql") },
  { label: "HTML, XML", names: ["html", "xml", "svg"], load: () => import("highlight.js/lib/languages/xml") },
  { label: "INI, TOML", names: ["ini", "toml"], load: () => import("highlight.js/lib/languages/ini") },
  { label: "Java", names: ["java"], load: () => import("highlight.js/lib/languages/java") },
  {
    label: "JavaScript",
    names: ["javascript", "js", "jsx", "mjs", "cjs", "javascriptreact"],
    load: () => import("highlight.js/lib/languages/javascript"),
  },
  { label: "JSON", names: ["json", "jsonc"], load: () => import("highlight.js/lib/languages/json") },
  { label: "Kotlin", names: ["kotlin", "kt"], load: () => import("highlight.js/lib/languages/kotlin") },
  { label: "Markdown", names: ["markdown", "md"], load: () => import("highlight.js/lib/languages/markdown") },
  { label: "PHP", names: ["php"], load: () => import("highlight.js/lib/languages/php") },
  { label: "PowerShell", names: ["powershell", "ps1"], load: () => import("highlight.js/lib/languages/powershell") },
  { label: "Python", names: ["python", "py"], load: () => import("highlight.js/lib/languages/python") },
  { label: "R", names: ["r"], load: () => import("highlight.js/lib/languages/r") },
  { label: "Ruby", names: ["ruby", "rb"], load: () => import("highlight.js/lib/languages/ruby") },
  { label: "Rust", names: ["rust", "rs"], load: () => import("highlight.js/lib/languages/rust") },
  { label: "SQL", names: ["sql", "postgresql", "mysql"], load: () => import("highlight.js/lib/languages/sql") },
  { label: "Swift", names: ["swift"], load: () => import("highlight.js/lib/languages/swift") },
  {
    label: "TypeScript",
    names: ["typescript", "ts", "tsx", "typescriptreact"],
    load: () => import("highlight.js/lib/languages/typescript"),
  },
  { label: "YAML", names: ["yaml", "yml"], load: () => import("highlight.js/lib/languages/yaml") },
];

export function languageNamed(name: string): Language | undefined {
  return languages.find(({ names }) => names.includes(name.toLowerCase()));
}
