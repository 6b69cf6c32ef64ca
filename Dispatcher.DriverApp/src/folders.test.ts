import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, test } from "vitest";

/** For each folder, the other folders that its files import. A sub-folder counts as a folder of its own. */
type Imports = Map<string, Set<string>>;

/** Matches `from "./a"`, `import "./a"` and `import("./a")`. */
const RELATIVE_IMPORT = /(?:from|import)\s*\(?"(\.[^"]*)"/g;

function readImports(root: string): Imports {
  const imports: Imports = new Map();
  for (const file of readdirSync(root, { recursive: true, encoding: "utf8" })) {
    if (!/\.tsx?$/.test(file)) continue;
    const folder = posix.dirname(file.replaceAll(sep, "/"));
    const imported = imports.get(folder) ?? new Set();
    for (const [, path = ""] of readFileSync(join(root, file), "utf8").matchAll(RELATIVE_IMPORT)) {
      imported.add(posix.dirname(posix.join(folder, path)));
    }
    imported.delete(folder);
    imports.set(folder, imported);
  }
  return imports;
}

/** The first circle that can be reached from `folders`, written as "a → b → a". */
function findCircle(imports: Imports, folders: Iterable<string>, path: string[] = []): string | null {
  for (const folder of folders) {
    if (path.includes(folder)) return [...path.slice(path.indexOf(folder)), folder].join(" → ");
    const circle = findCircle(imports, imports.get(folder) ?? [], [...path, folder]);
    if (circle) return circle;
  }
  return null;
}

test("no folders import each other in a circle", () => {
  const imports = readImports(import.meta.dirname);

  expect(imports.get("driver")).toContain("driver/session");
  expect(findCircle(imports, imports.keys())).toBeNull();
});

test("a circle through three folders is found", () => {
  const imports: Imports = new Map([
    ["a", new Set(["b"])],
    ["b", new Set(["b/c"])],
    ["b/c", new Set(["a"])],
  ]);

  expect(findCircle(imports, imports.keys())).toBe("a → b → b/c → a");
});
