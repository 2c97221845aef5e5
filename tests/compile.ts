import { join, relative } from "node:path";
import { home } from "./home";
import { ts } from "./typescript";

/** The libraries' declarations are most of the work, and the same for every test file of a process. */
const parsed = (globalThis.parsedDeclarations ??= new Map());

/** Compiles virtual files against the built declarations, and returns "file:line: message"s. */
export function compile(files: Record<string, string>, extraOptions = {}) {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.ReactJSX,
    ...extraOptions,
  };
  const texts = new Map(Object.entries(files).map(([name, text]) => [join(home, name), text]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  host.fileExists = (path) => texts.has(path) || ts.sys.fileExists(path);
  const { getSourceFile } = host;
  host.getSourceFile = (path, how, ...rest) => {
    if (texts.has(path)) return getSourceFile(path, how, ...rest);
    const key = path + JSON.stringify(extraOptions);
    if (!parsed.has(key)) parsed.set(key, getSourceFile(path, how, ...rest));
    return parsed.get(key);
  };
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram([...texts.keys()], options, host);
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    const name = file && relative(home, file.fileName);
    return `${name}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}
